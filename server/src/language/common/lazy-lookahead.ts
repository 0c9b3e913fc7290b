import { LLkLookaheadStrategy, type ILookaheadStrategy } from 'chevrotain';

type Alternation = ILookaheadStrategy['buildLookaheadForAlternation'];
type Optional = ILookaheadStrategy['buildLookaheadForOptional'];

/** Works a decision of the parser out when a text first comes to it. Doing all at once takes longer than a small check. */
export class LazyLookahead extends LLkLookaheadStrategy {
    override buildLookaheadForAlternation(options: Parameters<Alternation>[0]): ReturnType<Alternation> {
        return onFirstCall(() => super.buildLookaheadForAlternation(options));
    }

    override buildLookaheadForOptional(options: Parameters<Optional>[0]): ReturnType<Optional> {
        return onFirstCall(() => super.buildLookaheadForOptional(options));
    }
}

/** The parser passes itself as `this`. */
function onFirstCall<Argument, Result>(build: () => (argument?: Argument) => Result): (argument?: Argument) => Result {
    let built: ReturnType<typeof build> | undefined;
    return function (this: unknown, argument?: Argument): Result {
        built ??= build();
        return built.call(this, argument);
    };
}

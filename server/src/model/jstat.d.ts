// jStat comes without types. These are the parts of it that we use.
declare module 'jstat' {
    interface JStat {
        setRandom(source: () => number): void;
        erf(x: number): number;
        erfc(x: number): number;
        gammafn(x: number): number;
        gammaln(x: number): number;
        normal: { sample(mean: number, deviation: number): number };
        poisson: { sample(mean: number): number };
        gamma: { sample(shape: number, scale: number): number };
        beta: {
            sample(alpha: number, beta: number): number;
            inv(probability: number, alpha: number, beta: number): number;
        };
        studentt: { inv(probability: number, degreesOfFreedom: number): number };
    }
    const jStat: JStat;
    export default jStat;
}

// Hashes and compares blocks of memory whose size is a multiple of 16 bytes, such as packed zones.

export function hash(block: usize, bytes: usize): i32 {
    // Sums of sums weigh each word by its place, and leave the dear multiplications to the end.
    let sums = i32x4.splat(0);
    let weighted = i32x4.splat(0);
    for (let lane: usize = 0; lane < bytes; lane += 16) {
        sums = i32x4.add(i32x4.add(sums, i32x4.shl(sums, 2)), v128.load(block + lane));
        weighted = i32x4.add(weighted, sums);
    }
    const mixed = i32x4.mul(
        v128.xor(weighted, i32x4.shr_u(weighted, 15)),
        i32x4(0x2545f491, 0x61c88647, 0x7feb352d, 0x27d4eb2f)
    );
    return (
        i32x4.extract_lane(mixed, 0) +
        i32x4.extract_lane(mixed, 1) +
        i32x4.extract_lane(mixed, 2) +
        i32x4.extract_lane(mixed, 3)
    );
}

export function equals(a: usize, b: usize, bytes: usize): bool {
    for (let lane: usize = 0; lane < bytes; lane += 16) {
        if (v128.any_true(v128.xor(v128.load(a + lane), v128.load(b + lane)))) {
            return false;
        }
    }
    return true;
}

/** The offset of the first 16 bytes, from `from` on, in which the blocks differ, or else `bytes`. */
export function firstDifference(a: usize, b: usize, from: usize, bytes: usize): usize {
    let lane = from;
    while (lane < bytes && !v128.any_true(v128.xor(v128.load(a + lane), v128.load(b + lane)))) {
        lane += 16;
    }
    return lane;
}

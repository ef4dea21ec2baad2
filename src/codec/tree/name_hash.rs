//! The number that stands for a field's name in a search. The build script shares this file.

/// The 64-bit FNV-1a hash. A test shows that no two fields' names share one.
pub(crate) const fn name_hash(name: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325_u64, name.as_bytes());
    while let [first, others @ ..] = rest {
        (hash, rest) = ((hash ^ *first as u64).wrapping_mul(0x100_0000_01b3), others);
    }
    hash
}

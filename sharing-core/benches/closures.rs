//! Closures and pairwise unions of eight groups, over 8 to 256 variables.

use divan::{Bencher, black_box};
use sharing_core::{Narrow, Packed, Sharing, VarSet, Wide};

fn main() {
    divan::main();
}

const BUDGET: usize = 512;

/// Eight groups of up to three variables, and a quarter of the variables as the free ones.
fn operand<G: VarSet>(variables: usize, seed: u64) -> (Sharing<G>, G) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let groups =
        (0..8).map(|_| G::from_variables([(); 3].map(|()| rng.usize(..variables))).unwrap());
    (
        groups.collect(),
        G::from_variables((0..variables).step_by(4)).unwrap(),
    )
}

macro_rules! benches {
    ($module:ident, $set:ty, $sizes:expr) => {
        mod $module {
            use super::*;

            #[divan::bench(args = $sizes)]
            fn closure(bencher: Bencher, variables: usize) {
                let (sharing, _) = operand::<$set>(variables, 1);
                bencher.bench(|| black_box(&sharing).closure(BUDGET));
            }

            #[divan::bench(args = $sizes)]
            fn closure_with_freeness(bencher: Bencher, variables: usize) {
                let (sharing, free) = operand::<$set>(variables, 1);
                bencher.bench(|| black_box(&sharing).closure_with_freeness(&free, BUDGET));
            }

            #[divan::bench(args = $sizes)]
            fn pairwise_union(bencher: Bencher, variables: usize) {
                let [(left, _), (right, _)] = [1, 2].map(|seed| operand::<$set>(variables, seed));
                bencher.bench(|| black_box(&left).pairwise_union(&right, BUDGET));
            }
        }
    };
}

benches!(narrow, Narrow, [8, 16, 32, 64]);
benches!(packed_2, Packed<2>, [128]);
benches!(wide, Wide, [128, 256]);

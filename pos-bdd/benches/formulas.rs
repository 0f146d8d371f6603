//! The operations on a formula of each form: one word, a table of several, and a diagram.

use divan::{Bencher, black_box};
use pos_bdd::Pos;

const WIDTHS: [usize; 7] = [3, 6, 8, 12, 16, 64, 256];

fn main() {
    divan::main();
}

/// What the equations X0 = f(X1, X2), X2 = f(X3, X4), and so on, say of `width` variables.
fn chain(width: usize) -> Pos {
    let mut formula = Pos::truth();
    for (left, right) in equations(width) {
        formula.and_iff(left, right).unwrap();
    }
    formula
}

fn equations(width: usize) -> impl Iterator<Item = ([usize; 1], std::ops::Range<usize>)> {
    let firsts = (0..width - 1).step_by(2);
    firsts.map(move |v| ([v], v + 1..width.min(v + 3)))
}

fn time<T>(bencher: Bencher, width: usize, operation: impl Fn(&Pos) -> T) {
    let formula = chain(width);
    bencher.bench_local(|| operation(black_box(&formula)));
}

#[divan::bench]
fn and_of_ground_variables(bencher: Bencher) {
    let (f, g) = (Pos::all(0..20), Pos::all(10..30));
    bencher.bench_local(|| black_box(&f).and(black_box(&g)));
}

#[divan::bench(args = WIDTHS)]
fn and_iff(bencher: Bencher, width: usize) {
    time(bencher, width, |f| {
        let mut f = f.clone();
        f.and_iff([1], [width - 1]).map(|()| f)
    });
}

#[divan::bench(args = WIDTHS)]
fn or(bencher: Bencher, width: usize) {
    let other = Pos::iff([1], [width - 1]).unwrap();
    time(bencher, width, |f| f.or(&other));
}

#[divan::bench(args = WIDTHS)]
fn entails(bencher: Bencher, width: usize) {
    let other = Pos::var(0).implies(&Pos::var(width - 1)).unwrap();
    time(bencher, width, |f| f.entails(&other));
}

#[divan::bench(args = WIDTHS)]
fn project_out(bencher: Bencher, width: usize) {
    time(bencher, width, |f| {
        let mut f = f.clone();
        f.project_out(2);
        f
    });
}

#[divan::bench(args = WIDTHS)]
fn rename_in_reverse(bencher: Bencher, width: usize) {
    time(bencher, width, |f| f.rename(|v| width - v));
}

#[divan::bench(args = WIDTHS)]
fn substitute(bencher: Bencher, width: usize) {
    time(bencher, width, |f| {
        f.substitute(|v| [v, if v == 0 { 1 } else { v }])
    });
}

#[divan::bench(args = WIDTHS)]
fn image(bencher: Bencher, width: usize) {
    time(bencher, width, |f| f.image([0..1, 1..3, width - 1..width]));
}

#[divan::bench(args = WIDTHS)]
fn forall(bencher: Bencher, width: usize) {
    time(bencher, width, |f| f.forall([2]));
}

#[divan::bench(args = WIDTHS)]
fn weakest_pattern(bencher: Bencher, width: usize) {
    time(bencher, width, |f| {
        f.weakest_pattern((0..width).map(|v| [v]))
    });
}

#[divan::bench(args = WIDTHS)]
fn implicants(bencher: Bencher, width: usize) {
    time(bencher, width, |f| f.implicants().map(Iterator::count));
}

#[divan::bench(args = WIDTHS)]
fn trim_100_groups(bencher: Bencher, width: usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let group = |_| Vec::from_iter((0..width).map(|_| rng.bool()));
    let groups = Vec::from_iter((0..100).map(group));
    time(bencher, width, |f| {
        f.trim(&groups, |group, v| group[v]).count()
    });
}

#[divan::bench(args = WIDTHS)]
fn early_pruning(bencher: Bencher, width: usize) {
    let before = Pos::var(0).or(&Pos::var(width - 1)).unwrap();
    bencher.bench_local(|| black_box(&before).early_pruning(equations(width)));
}

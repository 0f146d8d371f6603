//! Types and determinism, beside CiaoPP's `eterms` and `det`.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use anyhow::Result;

use super::ciaopp::TypeClaim;
use super::facts::Claim;
use super::markdown::{count, figures, number, percent, speed_ups, table};
use super::{Bench, stem};

/// The types that say no more than a mode does.
const MODES: [&str; 4] = ["any", "ground", "nonvar", "var"];

/// What is proved of some predicates that have arguments and may succeed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Proved {
    predicates: usize,
    /// Those with a type for an argument, on success.
    typed: usize,
    typed_arguments: usize,
    /// Those with at most one answer to each call.
    single: usize,
}

impl Proved {
    fn one(typed_arguments: usize, is_single: bool) -> Self {
        Self {
            predicates: 1,
            typed: usize::from(typed_arguments > 0),
            typed_arguments,
            single: usize::from(is_single),
        }
    }

    fn by_sfl(claim: &Claim) -> Option<Self> {
        let types = &claim.success.as_ref().filter(|_| claim.arity > 0)?.types;
        let typed = types.iter().filter(|name| !MODES.contains(&name.as_str()));
        let is_single = matches!(
            claim.determinism.as_deref(),
            Some("det" | "semidet" | "failure")
        );
        Some(Self::one(typed.count(), is_single))
    }

    /// CiaoPP has a claim for each variant, and what counts holds of all.
    fn by_ciaopp(variants: &[&TypeClaim]) -> Option<Self> {
        let of = |domain| variants.iter().filter(move |own| own.domain == domain);
        let successes = Vec::from_iter(of("eterms").filter(|own| own.succeeds));
        let is_typed = |at: &&usize| successes.iter().all(|own| own.typed.contains(at));
        let typed = successes.first()?.typed.iter().filter(is_typed);
        let is_single = of("det").next().is_some() && of("det").all(|own| !own.may_repeat);
        Some(Self::one(typed.count(), is_single))
    }
}

impl AddAssign for Proved {
    fn add_assign(&mut self, other: Self) {
        self.predicates += other.predicates;
        self.typed += other.typed;
        self.typed_arguments += other.typed_arguments;
        self.single += other.single;
    }
}

pub fn run(bench: &Bench) -> Result<String> {
    let [mut everywhere, mut ours, mut theirs] = [Proved::default(); 3];
    let (mut rows, mut eterms_times, mut det_times) = (Vec::new(), Vec::new(), Vec::new());
    let mut answers = 0;
    for path in &bench.programs {
        eprintln!("measuring {}", stem(path));
        let our_ms = bench.analysis_ms(path, "")?;
        let peer = bench.ciaopp.types(path)?;
        let mut variants: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for own in peer.claims.iter().flatten() {
            variants
                .entry((&own.name, own.arity))
                .or_default()
                .push(own);
        }
        for claim in &bench.table(path, "")?.predicates {
            let Some(by_sfl) = Proved::by_sfl(claim) else {
                continue;
            };
            everywhere += by_sfl;
            let variants = variants.get(&(&claim.name, claim.arity));
            if let Some(by_ciaopp) = variants.and_then(|own| Proved::by_ciaopp(own)) {
                ours += by_sfl;
                theirs += by_ciaopp;
            }
        }
        answers += usize::from(peer.claims.is_some());
        eterms_times.extend(peer.eterms_ms.map(|ms| (our_ms, ms)));
        det_times.extend(peer.det_ms.map(|ms| (our_ms, ms)));
        let cell = |time: Result<f64, &str>| time.map_or_else(String::from, number);
        rows.push([
            stem(path),
            number(our_ms),
            cell(peer.eterms_ms),
            cell(peer.det_ms),
        ]);
    }
    let row = |name: String, own: Proved| {
        let share = |part| format!("{} ({})", count(part), percent(part, own.predicates));
        [
            name,
            count(own.predicates),
            share(own.typed),
            count(own.typed_arguments),
            share(own.single),
        ]
    };
    let mut totals = vec![row(
        format!("sfl, on all {} programs", rows.len()),
        everywhere,
    )];
    if answers > 0 {
        totals.push(row(
            format!("sfl, on the {answers} that CiaoPP answers"),
            ours,
        ));
        totals.push(row("CiaoPP, on the same predicates".to_owned(), theirs));
    }
    let speed = speed_ups("Against `eterms`", &eterms_times).into_iter();
    Ok([
        "## Types and determinism\n".to_owned(),
        format!(
            "Predicates count if they have arguments and may succeed. An argument has a type if more \
             is known of it on success than ground or nonvar; how narrow the type is does not count. \
             sfl's time is that of its one analysis, which finds sharing too. {}\n",
            bench.ciaopp.conditions()
        ),
        table(["analysis", "predicates", "with a type", "arguments with a type", "at most one answer"], totals),
        figures(speed.chain(speed_ups("Against `det`", &det_times))),
        table(["program", "sfl ms", "`eterms` ms", "`det` ms"], rows),
    ]
    .join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_counts_for_ciaopp_holds_of_every_variant_that_succeeds() {
        let variant = |domain: &str, succeeds, typed: &[usize], may_repeat| TypeClaim {
            name: "p".into(),
            arity: 2,
            domain: domain.into(),
            succeeds,
            typed: typed.to_vec(),
            may_repeat,
        };
        let variants = [
            variant("eterms", true, &[1, 2], false),
            variant("eterms", true, &[2], false),
            variant("eterms", false, &[], false),
            variant("det", true, &[], false),
            variant("det", true, &[], true),
        ];
        let proved = |number| Proved::by_ciaopp(&Vec::from_iter(&variants[..number]));
        assert_eq!(proved(3), Some(Proved::one(1, false)));
        assert_eq!(proved(4), Some(Proved::one(1, true)));
        assert_eq!(proved(5), Some(Proved::one(1, false)));
    }
}

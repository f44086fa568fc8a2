use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::analysis::{Grade, Report, Severity, VetOptions, vet};
use crate::generator::{Generator, catalog};
use crate::{Integer, Result, Silent, records};

const ACCUSATIONS: [&str; 3] = ["near-known-constant", "mask-as-modulus", "rounded-constant"];

fn vetted(generator: Result<Generator>) -> Report {
    vet(&generator.unwrap(), &VetOptions::default(), &Silent).unwrap()
}

fn message<'a>(report: &'a Report, id: &str) -> Option<&'a str> {
    report.findings.iter().find(|it| it.id == id).map(|it| it.message.as_str())
}

fn assert_not_accused(report: &Report) {
    assert_eq!(ACCUSATIONS.map(|id| message(report, id)), [None; 3], "{:?}", report.formula);
}

#[test]
fn slips_from_real_programs_are_named_with_their_cure() {
    let cases: [(u128, u128, u128, &str, &str); 16] = [
        (16807, (1 << 31) - 1, 0, "near-known-constant", "2^31-1 and the multiplier 16807"),
        (1 << 64, 181783497276652981, 0, "near-known-constant", "1181783497276652981"),
        (2137383399, 40692, 0, "near-known-constant", "2147483399"),
        (1 << 48, 0x5DEECE66, 11, "near-known-constant", "0x5DEECE66D"),
        (1 << 32, 1664525, 101390422, "near-known-constant", "1013904223"),
        (1 << 64, 6364136223846790000, 1, "near-known-constant", "6364136223846793005"),
        (1 << 64, 7123456789123450000, 1, "rounded-constant", "spreadsheet"),
        (0xFFFFFFFF, 1664525, 1013904223, "mask-as-modulus", "`modulus` 2^32"),
        (0xFFFF, 25173, 13849, "mask-as-modulus", "`modulus` 2^16"),
        (0x7FFFFFFF, 1103515245, 12345, "mask-as-modulus", "`modulus` 2^31"),
        (1 << 32, 16807, 0, "mask-as-modulus", "2^31-1"),
        (65537, 75, 74, "stuck-seed", "65536"),
        (1 << 32, 69069, 2, "shared-factor", "increment"),
        (1000, 22, 1, "shared-factor", "multiplier"),
        (1 << 24, 1140671485, 12820163, "unreduced-constant", "16598013"),
        ((1 << 31) - 1, 7, 0, "high-correlation", "1 apart"),
    ];
    for (m, a, c, id, cure) in cases {
        let report = vetted(Generator::lcg(m, a, c));
        assert!(message(&report, id).is_some_and(|it| it.contains(cure)), "{:?}", report.findings);
    }
}

#[test]
fn the_records_are_offered_to_a_lesser_multiplier_only() {
    let m = Integer::from((1u32 << 31) - 1);
    let lesser = vetted(Generator::mcg(&m, 16807));
    for record in records::best(&m, true).unwrap().multipliers() {
        assert!(message(&lesser, "better-multiplier").unwrap().contains(&record.to_string()));
        assert_eq!(message(&vetted(Generator::mcg(&m, record)), "better-multiplier"), None);
    }
}

#[test]
fn slips_in_components_are_named() {
    let parts = [(2147483563, 40014), (2137383399, 40692)].map(|(m, a)| (m.into(), a.into()));
    let combination = vetted(Generator::combination(&parts, None));
    assert!(message(&combination, ACCUSATIONS[0]).unwrap().contains("2147483399"));
    let parts = [(4294967087u32, [0, 1403580, -810728]), (429494443, [527612, 0, -1370589])];
    let parts = parts.map(|(m, coefficients)| (m.into(), coefficients.map(Integer::from).to_vec()));
    let recursive = vetted(Generator::combined_mrg(&parts));
    assert!(message(&recursive, ACCUSATIONS[0]).unwrap().contains("4294944443"));
}

#[test]
fn the_seeds_that_are_called_safe_are() {
    let seeded = |m: u32, a: u32, c: u32, seed: u32| {
        vetted(Generator::lcg(m, a, c).and_then(|it| it.with_seed(&[seed.into()])))
    };
    assert!(message(&seeded(1 << 31, 69069, 0, 2), "bad-seed").unwrap().contains("odd"));
    assert_eq!(message(&seeded(1 << 31, 69069, 0, 3), "bad-seed"), None);
    let mut advised = 0;
    for (a, c) in (2..45).flat_map(|a| [1, 2, 6].map(|c| (a, c))) {
        let report = seeded(90, a, c, 4);
        let Some(advice) = message(&report, "bad-seed") else { continue };
        let example = advice.trim_end_matches('.').rsplit(' ').next().unwrap().parse().unwrap();
        assert_eq!(seeded(90, a, c, example).period.length, report.period.longest);
        advised += 1;
    }
    assert!(advised > 10);
}

#[test]
fn no_published_generator_is_accused() {
    let is_quick = |it: &&Generator| it.recurrence().is_some_and(|it| it.order() < 100);
    for generator in catalog().iter().map(|entry| &entry.generator).filter(is_quick) {
        assert_not_accused(&vetted(Ok(generator.clone())));
    }
    for row in records::published() {
        for increment in [0, 1] {
            let records = records::best(&row.modulus, increment == 0).map(|it| it.multipliers());
            for multiplier in records.into_iter().flatten().chain([&row.multiplier]) {
                assert_not_accused(&vetted(Generator::lcg(&row.modulus, multiplier, increment)));
            }
        }
    }
}

#[test]
fn a_slip_in_a_long_constant_is_a_note_when_it_does_no_harm() {
    let mut notes = 0;
    for place in 0..18 {
        let (meant, unit) = (6364136223846793005, 10u128.pow(place));
        let typed = if meant / unit % 10 < 2 { meant + 8 * unit } else { meant - 2 * unit };
        let report = vetted(Generator::lcg(1u128 << 64, typed, 1));
        let found = report.findings.iter().find(|it| it.id == ACCUSATIONS[0]).unwrap();
        assert!(found.message.contains("6364136223846793005"));
        let is_sound =
            report.verdict.grade >= Grade::Fair && report.period.is_maximal == Some(true);
        assert!(!is_sound || found.severity == Severity::Note, "{typed}");
        notes += usize::from(is_sound);
    }
    assert!(notes > 3);
}

#[test]
fn no_sound_generator_is_accused() {
    let mut random = StdRng::seed_from_u64(1);
    let mersenne = (1u128 << 31) - 1;
    // The neighbours of short constants are the likeliest victims.
    let neighbours = (16700..16900).chain(48200..48400).map(|a| (mersenne, a, 0));
    let drawn = (0..200).map(|i| {
        let (m, c) = [(1 << 32, 1), (1 << 48, 11), (1 << 64, 1), (mersenne, 0)][i % 4];
        (m, random.random_range(0..m / 8) * 8 + 5, c)
    });
    let reports = neighbours.chain(drawn).map(|(m, a, c)| vetted(Generator::lcg(m, a, c)));
    let sound =
        reports.filter(|it| it.verdict.grade >= Grade::Fair && it.period.is_maximal == Some(true));
    assert!(sound.inspect(assert_not_accused).count() > 100);
}

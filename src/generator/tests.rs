//! Jumps and leapfrogs against each family's definition, one step at a time.

use super::*;
use crate::{Error, Silent};

fn integers(values: &[i64]) -> Vec<Integer> {
    values.iter().map(|&value| value.into()).collect()
}

fn examples() -> Vec<Generator> {
    let parts = [(101.into(), integers(&[3, -7])), (103.into(), integers(&[0, 5, 11]))];
    let pairs = [(7.into(), 3.into()), (11.into(), 2.into())];
    let generators = [
        Generator::lcg(360, 61, 7),
        Generator::lcg(97, 1, 5),
        Generator::mcg(101, 2),
        Generator::combination(&pairs, Some(&integers(&[1, -1]))),
        Generator::mrg(101, &integers(&[3, 0, -7])),
        Generator::mrg(2, &integers(&[0, 1, 0, 0, 1])),
        Generator::mrg(72, &integers(&[5, 2, 0, 9, 1, 7])),
        Generator::mrg(Integer::from(1) << 80, &integers(&[12345, -3, 0, 77])),
        Generator::combined_mrg(&parts),
        Generator::mwc(10, 6, 1),
        Generator::mwc(16, 7, 3),
        Generator::cmwc(10, 7, 1),
        Generator::cmwc(15, 4, 2),
        Generator::acorn(1, 50),
        Generator::acorn(5, 64),
    ];
    generators.map(|it| it.unwrap().with_seed(&[17.into()]).unwrap()).into()
}

fn step(generator: &Generator, state: &[Integer]) -> Vec<Integer> {
    let recur = |it: &Recurrence, own: &[Integer]| {
        let terms = it.coefficients.iter().zip(own.iter().rev()).map(|(a, x)| a.clone() * x);
        [&own[1..], &[(terms.sum::<Integer>() + &it.increment) % &it.modulus]].concat()
    };
    match generator.definition() {
        Definition::Lcg(it) => recur(&it.recurrence, state),
        Definition::Mrg(it) => recur(&it.recurrence, state),
        Definition::Combination(it) => (it.components.iter().zip(state.chunks(1)))
            .flat_map(|(part, own)| recur(&part.recurrence, own))
            .collect(),
        Definition::CombinedMrg(it) => {
            it.split(state).flat_map(|(part, own)| recur(&part.recurrence, own)).collect()
        }
        Definition::Mwc(it) => {
            let total = it.multiplier.clone() * &state[0] + &state[it.lag];
            let (carry, digit) = total.div_rem(it.base.clone());
            let digit = if it.complementary { it.base.clone() - 1 - digit } else { digit };
            [&state[1..it.lag], &[digit, carry]].concat()
        }
        Definition::Acorn(it) => (0..=it.order)
            .map(|i| Integer::from(Integer::sum(state[..=i].iter())) % &it.modulus)
            .collect(),
        Definition::Mt19937 => unreachable!("it is checked against published values"),
    }
}

fn walk(generator: &Generator, steps: usize) -> Vec<Vec<Integer>> {
    let next = |state: &Vec<Integer>| Some(step(generator, state));
    std::iter::successors(Some(generator.state()), next).take(steps + 1).collect()
}

fn at(generator: &Generator, state: &[Integer]) -> Generator {
    generator.clone().with_seed(state).unwrap()
}

#[test]
fn jumps_land_where_walks_do_in_both_directions() {
    for generator in examples() {
        for (steps, state) in walk(&generator, 70).into_iter().enumerate() {
            let steps = Integer::from(steps);
            assert_eq!(generator.jump(&steps, &Silent).unwrap().state, state, "{generator:?}");
            let back = at(&generator, &state).jump(&-steps, &Silent).unwrap();
            assert_eq!(back.state, generator.state(), "{generator:?}");
        }
    }
}

#[test]
fn a_jumps_constants_lead_to_its_state() {
    for (generator, steps) in examples().iter().flat_map(|it| [(it, 1000), (it, -37), (it, 0)]) {
        let jump = generator.jump(&steps.into(), &Silent).unwrap();
        let modulus = &generator.recurrence().unwrap().modulus;
        assert!(jump.multiplier.is_some() || !jump.matrices.is_empty());
        if let Some((a, c)) = jump.multiplier.zip(jump.increment) {
            let later = (a * &generator.equivalent_state()[0] + c) % modulus;
            assert_eq!(at(generator, &jump.state).equivalent_state(), [later]);
        }
        let (start, mut product) = (generator.state(), Vec::new());
        for matrix in &jump.matrices {
            let own = &start[product.len()..];
            product
                .extend(matrix.iter().map(|row| Integer::from(Integer::dot(row.iter().zip(own)))));
        }
        assert!(product.is_empty() || at(generator, &product).state() == jump.state);
    }
}

#[test]
fn merging_states_jump_ahead_but_not_back() {
    for generator in [Generator::lcg(48, 6, 1), Generator::mrg(12, &integers(&[5, 2]))] {
        let generator = generator.unwrap();
        assert_eq!(generator.jump(&20.into(), &Silent).unwrap().state, walk(&generator, 20)[20]);
        assert!(matches!(generator.jump(&(-1).into(), &Silent), Err(Error::Invalid(_))));
    }
}

#[test]
fn the_leapfrogged_generator_gives_every_kth_value() {
    let output = |it: &Generator, state: &[Integer]| at(it, state).equivalent_state().pop();
    for generator in examples() {
        let states = walk(&generator, 12 * 20);
        for stride in [1, 2, 3, 8, 12] {
            let leaping = generator.leapfrogged(&stride.into(), &Silent).unwrap();
            let leaping = at(&leaping, &generator.leapfrog_seed(&stride.into(), &Silent).unwrap());
            let leaps = walk(&leaping, 20);
            for (leap, state) in leaps.iter().zip(states.iter().step_by(stride)) {
                assert_eq!(
                    output(&leaping, leap),
                    output(&generator, state),
                    "{generator:?} by {stride}"
                );
            }
        }
    }
}

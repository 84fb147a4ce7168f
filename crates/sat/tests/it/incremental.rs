//! A solver that is asked many times, against brute force.

use std::{collections::HashSet, sync::atomic::AtomicBool, time::Duration};

use astragal_rng::{DefaultRng, below};
use astragal_sat::{Answer, Constraint, Error, Formula, Solver, Weight};

use crate::oracle;

/// The models of a formula in which `units` hold too, with a bit for each variable.
fn models(formula: &Formula, units: &[i32]) -> Vec<usize> {
    let mut formula = formula.clone();
    units.iter().for_each(|&unit| formula.add(&[unit]).unwrap());
    let losses = oracle::losses(&formula).enumerate();
    losses.filter(|&(_, loss)| loss == (0, 0)).map(|(bits, _)| bits).collect()
}

#[test]
fn answers_follow_the_clauses_as_they_are_added() {
    let mut failures = 0;
    for seed in 0..300 {
        let whole = oracle::messy(seed, 2..=4, &[Weight::Hard]);
        let (mut solver, mut formula) = (Solver::new(seed), Formula::new());
        formula.declare_variables(whole.variables()).unwrap();
        solver.add_formula(&formula).unwrap();
        let mut rng = DefaultRng::new(seed);
        for clause in whole.clauses().take(30) {
            solver.add(clause.literals).unwrap();
            formula.add(clause.literals).unwrap();
            let literal = |_| {
                (1 + below(&mut rng, whole.variables() as u64) as i32)
                    * [1, -1][below(&mut rng, 2) as usize]
            };
            let assumed = Vec::from_iter((0..seed % 5).map(literal));
            match solver.query().assuming(&assumed).solve().unwrap() {
                Answer::Satisfiable(model) => {
                    assert_eq!(model.variables(), whole.variables());
                    assert!(
                        formula.is_satisfied_by(&model)
                            && assumed.iter().all(|&it| model.is_true(it))
                    );
                }
                Answer::Unsatisfiable(failed) => {
                    assert!(failed.iter().all(|literal| assumed.contains(literal)));
                    assert_eq!(models(&formula, &failed), [], "seed {seed}");
                    failures += usize::from(failed.len() < assumed.len());
                }
                other => panic!("{other:?}, with no limit"),
            }
        }
    }
    assert!(failures > 500);
}

#[test]
fn each_model_is_listed_once_and_none_is_lost_by_it() {
    for seed in 0..300 {
        let formula = oracle::messy(seed, 3..=4, &[Weight::Hard]);
        let mut solver = Solver::new(seed);
        solver.add_formula(&formula).unwrap();
        for (shown, assumed) in
            [(formula.variables(), &[][..]), (formula.variables() / 2, &[-1]), (1, &[])]
        {
            let mut list = solver.query().assuming(assumed).models(1..=shown as i32).unwrap();
            let bits = |model: astragal_sat::Assignment| {
                assert!(formula.is_satisfied_by(&model));
                model
                    .values()
                    .take(shown)
                    .enumerate()
                    .map(|(at, value)| usize::from(value) << at)
                    .sum()
            };
            let listed: Vec<usize> = list.by_ref().map(bits).collect();
            let expected: HashSet<_> =
                models(&formula, assumed).iter().map(|bits| bits % (1 << shown)).collect();
            assert!(list.is_complete() && listed.len() == expected.len(), "seed {seed}");
            assert_eq!(HashSet::from_iter(listed), expected);
        }
    }
}

/// Listing them takes enough conflicts for helper variables to be eliminated on the way.
#[test]
fn nine_queens_stand_in_352_ways() {
    const SIDE: i32 = 9;
    let mut solver = Solver::new(1);
    let line = |is_on: &dyn Fn(i32, i32) -> bool| {
        Vec::from_iter((0..SIDE * SIDE).filter(|at| is_on(at / SIDE, at % SIDE)).map(|at| at + 1))
    };
    for index in 0..2 * SIDE {
        let diagonals =
            [line(&|row, file| row + file == index), line(&|row, file| row + SIDE - file == index)];
        for diagonal in diagonals {
            solver.add_constraint(&Constraint::at_most_one(diagonal)).unwrap();
        }
        let straight = line(&|row, file| row == index || file + SIDE == index);
        solver.add_constraint(&Constraint::exactly_one(straight)).unwrap();
    }
    assert_eq!(solver.variables(), 81, "helpers are hidden");
    assert_eq!(solver.query().models(1..=81).unwrap().take(5).count(), 5);
    assert_eq!(solver.query().models(1..=81).unwrap().count(), 352);
    assert_eq!(solver.query().assuming(&[1]).models(1..=81).unwrap().count(), 28);
    assert_eq!(solver.new_variable(), Ok(82));
}

#[test]
fn a_limit_gives_no_answer_and_the_next_search_goes_on() {
    let mut solver = Solver::new(1);
    solver.add_formula(&oracle::pigeons(7)).unwrap();
    assert_eq!(solver.query().cancel_on(&AtomicBool::new(true)).solve(), Ok(Answer::Unknown));
    assert_eq!(solver.query().time_limit(Duration::ZERO).solve(), Ok(Answer::Unknown));
    let mut list = solver.query().conflict_limit(10).models([1]).unwrap();
    assert!(list.next().is_none() && !list.is_complete());
    drop(list);
    let answers = std::iter::repeat_with(|| solver.query().conflict_limit(100).solve().unwrap());
    assert!((5..1000).contains(&answers.take_while(|answer| *answer == Answer::Unknown).count()));
    assert_eq!(solver.solve(), Answer::Unsatisfiable(vec![]));
}

/// A limit of no time has always passed, so the clock decides nothing here.
#[test]
fn searches_with_no_time_at_all_still_reach_an_answer() {
    // Watching the clauses of the first, and deciding its variables, each take many polls.
    let pairs = Formula::from_clauses((1..200_000).map(|at| [at, at + 1])).unwrap();
    for (formula, has_model) in [(pairs, true), (oracle::pigeons(6), false)] {
        let mut solver = Solver::new(1);
        solver.add_formula(&formula).unwrap();
        let mut hurried = || solver.query().time_limit(Duration::ZERO).solve().unwrap();
        assert_eq!(hurried(), Answer::Unknown);
        let answer = (0..1000).map(|_| hurried()).find(|answer| *answer != Answer::Unknown);
        let model = answer.expect("the searches advance").into_model();
        assert_eq!(model.is_some_and(|model| formula.is_satisfied_by(&model)), has_model);
    }
}

#[test]
fn cancellation_gets_no_grace() {
    let (mut solver, stop) = (Solver::new(1), AtomicBool::new(true));
    solver.add(&[1, 2]).unwrap();
    for _ in 0..100 {
        let query = solver.query().time_limit(Duration::ZERO).cancel_on(&stop);
        assert_eq!(query.solve(), Ok(Answer::Unknown));
    }
}

#[test]
fn bad_literals_are_errors_and_change_nothing() {
    let mut solver = Solver::new(1);
    assert_eq!(solver.add(&[1, 0]), Err(Error::ZeroLiteral));
    assert_eq!(solver.add(&[i32::MIN]), Err(Error::TooManyVariables));
    assert_eq!(solver.query().assuming(&[0]).solve(), Err(Error::ZeroLiteral));
    assert_eq!(solver.query().models([i32::MAX]).unwrap_err(), Error::TooManyVariables);
    assert!(solver.query().conflict_limit(0).solve().unwrap().into_model().is_some());
    assert_eq!(solver.solve().into_model().map(|model| model.variables()), Some(0));
}

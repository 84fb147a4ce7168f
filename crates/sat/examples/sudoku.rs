//! Solves a sudoku from its text, and says whether the solution is the only one or which clues clash.
//!
//! `cargo run --example sudoku -- FILE` takes 81 digits and dots, in any layout.

use std::{env, error::Error, fs};

use astragal_sat::{Answer, Constraint, Solver};

/// Arto Inkala's puzzle of 2012.
const PUZZLE: &str = "
    8.. ... ...
    ..3 6.. ...
    .7. .9. 2..
    .5. ..7 ...
    ... .45 7..
    ... 1.. .3.
    ..1 ... .68
    ..8 5.. .1.
    .9. ... 4..";

/// The variable that says that a cell, from 0 to 80, holds a digit.
fn holds(cell: i32, digit: i32) -> i32 {
    9 * cell + digit
}

fn rules() -> Result<Solver, astragal_sat::Error> {
    let mut solver = Solver::new(1);
    for cell in 0..81 {
        solver.add_constraint(&Constraint::exactly_one((1..=9).map(|digit| holds(cell, digit))))?;
    }
    let groupings: [fn(i32) -> i32; 3] =
        [|cell| cell / 9, |cell| cell % 9, |cell| cell / 27 * 3 + cell % 9 / 3];
    for group_of in groupings {
        for (group, digit) in (0..81).map(|pair| (pair / 9, 1 + pair % 9)) {
            let cells = (0..81).filter(|&cell| group_of(cell) == group);
            solver
                .add_constraint(&Constraint::exactly_one(cells.map(|cell| holds(cell, digit))))?;
        }
    }
    Ok(solver)
}

fn clues(text: &str) -> Result<Vec<i32>, String> {
    let cells = Vec::from_iter(text.chars().filter(|mark| mark.is_ascii_digit() || *mark == '.'));
    if cells.len() != 81 {
        return Err(format!("a sudoku has 81 cells, and this has {}", cells.len()));
    }
    let given = (0..).zip(cells).filter(|(_, mark)| ('1'..='9').contains(mark));
    Ok(given.map(|(cell, mark)| holds(cell, mark as i32 - '0' as i32)).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = env::args().nth(1).map_or(Ok(PUZZLE.into()), fs::read_to_string)?;
    let (mut solver, clues) = (rules()?, clues(&text)?);
    match solver.query().assuming(&clues).solve()? {
        Answer::Satisfiable(model) => {
            let digits =
                Vec::from_iter(model.literals().filter(|&it| it > 0).map(|it| (it - 1) % 9 + 1));
            digits.chunks(9).for_each(|row| println!("{row:?}"));
            let is_unique = solver.query().assuming(&clues).models(1..=729)?.nth(1).is_none();
            println!(
                "{}",
                if is_unique { "It is the only solution." } else { "There are others." }
            );
        }
        Answer::Unsatisfiable(clashing) => {
            println!("These clues cannot all be right:");
            for (cell, digit) in clashing.iter().map(|clue| ((clue - 1) / 9, (clue - 1) % 9 + 1)) {
                println!("{digit} in row {}, column {}", cell / 9 + 1, cell % 9 + 1);
            }
        }
        _ => unreachable!("there is no limit"),
    }
    Ok(())
}

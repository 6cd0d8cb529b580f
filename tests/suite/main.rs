//! The program as its users meet it. One binary, since each would link Polars anew.

mod catalog_numbers;
mod commands;
mod csep;
mod exports;
mod faults;
mod figures;
mod following;
mod formats;
mod known_truth;
mod likelihoods;
mod other_grids;
mod passes;
mod piped;
mod probabilities;
mod program;
mod pty;
mod real_data;
mod summary;
mod terminal;
mod verdicts;
mod worked_example;

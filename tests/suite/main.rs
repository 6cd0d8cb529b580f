//! The program as its users meet it. One binary, since each would link Polars anew.

mod formats;
mod program;

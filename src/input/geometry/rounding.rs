//! Edges as the exact decimal numbers that their authors meant.

fn round_to(value: f64, scale: f64) -> f64 {
    // Adding zero turns -0 into 0, which has other bits.
    (value * scale).round() / scale + 0.0
}

/// Removes the noise of 64-bit arithmetic: 42.25 + 0.05 becomes the number that `42.3` is read as.
pub fn tidy(value: f64) -> f64 {
    round_to(value, 1e10)
}

/// Also removes the noise of 32-bit storage: -125.400002 becomes -125.4.
pub fn snap(value: f64) -> f64 {
    let coarse = round_to(value, 1e3);
    let fine = round_to(value, 1e4);
    if (value - coarse).abs() <= value.abs().max(10.0) * f64::from(f32::EPSILON) {
        coarse
    } else if f64::from(fine as f32) == value {
        fine
    } else {
        tidy(value)
    }
}

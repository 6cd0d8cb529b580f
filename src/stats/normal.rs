//! The standard normal distribution.

/// The chance that a standard normal variable exceeds `z`.
pub fn normal_tail(z: f64) -> f64 {
    0.5 * statrs::function::erf::erfc(z / std::f64::consts::SQRT_2)
}

/// The `z` that a standard normal variable exceeds in size with the chance `level`.
pub fn normal_critical(level: f64) -> f64 {
    // The exports' 95% intervals keep their last digit.
    if level == 0.05 {
        return 1.959_963_984_540_054;
    }
    std::f64::consts::SQRT_2 * statrs::function::erf::erfc_inv(level)
}

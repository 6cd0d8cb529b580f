fn main() -> color_eyre::Result<std::process::ExitCode> {
    quakescore::run()
}

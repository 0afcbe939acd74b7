fn main() -> std::process::ExitCode {
    hoverdoc::run()
}

//! Remakes `screenshots/`: runs the explorer on the sample in a pseudo-terminal, and paints what it shows.

mod picture;
#[path = "../../tests/suite/pty.rs"]
mod pty;

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use picture::{DARK, LIGHT};
use pty::Terminal;

/// With this variable set, this program is the explorer, so that the pictures are never of an older build.
const AS_EXPLORER: &str = "QUAKESCORE_AS_EXPLORER";

fn main() -> color_eyre::Result<ExitCode> {
    if std::env::var_os(AS_EXPLORER).is_some() {
        return quakescore::run();
    }
    let scenes = [
        ("overview", (170, 46), "", "", DARK),
        ("scores", (100, 26), "--view scores", "", DARK),
        ("dm", (100, 28), "--view dm", "", DARK),
        ("murphy", (100, 30), "--view murphy", "d", DARK),
        ("reliability", (130, 44), "--view reliability --models SHARP,SMOOTH,STEP,MEAN --focus STEP", "", DARK),
        ("map", (100, 40), "--view map --focus SMOOTH", "", LIGHT),
        ("timeline", (120, 46), "--view timeline", "", DARK),
        ("events", (100, 26), "--view events --focus SMOOTH", "vx", DARK),
        ("decomposition", (100, 30), "--view decomposition", "", LIGHT),
        ("nullcheck", (100, 24), "--view nullcheck", "", DARK),
        ("ascii", (80, 24), "--view murphy --differences --glyphs ascii --color never", "", DARK),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("screenshots");
    std::fs::create_dir_all(&folder)?;
    for (name, size, arguments, keys, palette) in scenes {
        let mut terminal = Terminal::start(&std::env::current_exe()?, arguments, &folder, size, &[(AS_EXPLORER, "1")]);
        terminal.expect("scores best");
        keys.chars().for_each(|key| terminal.press(&key.to_string()));
        terminal.wait_until(|terminal| terminal.is_settled() && !terminal.text().contains("Drawing the"));
        while terminal.read(Duration::from_millis(100)) {}
        std::fs::write(folder.join(format!("{name}.png")), picture::png(terminal.screen(), palette)?)?;
        println!("screenshots/{name}.png");
    }
    Ok(ExitCode::SUCCESS)
}

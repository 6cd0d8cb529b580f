//! Remakes `screenshots/`: runs the explorer on the sample in a pseudo-terminal, and paints what it shows.
//!
//! With options it takes one picture of any study instead:
//!
//!     cargo run --example screenshots -- -o map.png --arguments 'study.parquet --view map' --keys zz --light

mod picture;
#[path = "../../tests/suite/pty.rs"]
mod pty;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;

use clap::Parser;
use picture::{DARK, LIGHT, Palette};
use pty::{Terminal, TerminalSize};

/// With this variable set, this program is the explorer, so that the pictures are never of an older build.
const AS_EXPLORER: &str = "QUAKESCORE_AS_EXPLORER";

/// The figure of the manual's worked example.
const EXAMPLE_FIGURE: &str = "export scores ../sample_data/example --horizon 7d --min-mag 4 --reference smoothed \
    --figure-size 85 --bare -o example.png";

#[derive(Parser)]
struct Options {
    /// Take one picture, and write it to this file
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// The explorer's arguments
    #[arg(long, default_value = "", allow_hyphen_values = true, requires = "output")]
    arguments: String,
    /// The keys to press first
    #[arg(long, default_value = "", requires = "output")]
    keys: String,
    #[arg(long, default_value_t = 120, requires = "output")]
    columns: u16,
    #[arg(long, default_value_t = 40, requires = "output")]
    rows: u16,
    /// Paint a light terminal
    #[arg(long, requires = "output")]
    light: bool,
}

struct Scene<'a> {
    name: &'static str,
    size: TerminalSize,
    arguments: &'a str,
    /// Pressed before the picture is taken.
    keys: &'a str,
    palette: Palette,
}

const SCENES: &[Scene] = &[
    Scene { name: "overview", size: TerminalSize::new(180, 46), arguments: "", keys: "", palette: DARK },
    Scene { name: "summary", size: TerminalSize::new(100, 24), arguments: "--view summary", keys: "", palette: DARK },
    Scene {
        name: "consistency",
        size: TerminalSize::new(120, 36),
        arguments: "--view consistency",
        keys: "",
        palette: DARK,
    },
    Scene { name: "scores", size: TerminalSize::new(100, 29), arguments: "--view scores", keys: "", palette: DARK },
    Scene { name: "dm", size: TerminalSize::new(100, 21), arguments: "--view dm", keys: "", palette: DARK },
    Scene { name: "murphy", size: TerminalSize::new(100, 30), arguments: "--view murphy", keys: "d", palette: DARK },
    Scene {
        name: "reliability",
        size: TerminalSize::new(130, 44),
        arguments: "--view reliability --models SHARP,SMOOTH,STEP,IDEAL",
        keys: "",
        palette: DARK,
    },
    Scene {
        name: "map",
        size: TerminalSize::new(100, 40),
        arguments: "--view map --focus SMOOTH",
        keys: "",
        palette: LIGHT,
    },
    Scene {
        name: "timeline",
        size: TerminalSize::new(120, 40),
        arguments: "--view timeline --focus SMOOTH",
        keys: "",
        palette: DARK,
    },
    Scene {
        name: "events",
        size: TerminalSize::new(100, 26),
        arguments: "--view events --focus SMOOTH",
        keys: "vx",
        palette: DARK,
    },
    Scene {
        name: "decomposition",
        size: TerminalSize::new(100, 30),
        arguments: "--view decomposition",
        keys: "",
        palette: LIGHT,
    },
    Scene {
        name: "nullcheck",
        size: TerminalSize::new(100, 24),
        arguments: "--view nullcheck",
        keys: "",
        palette: DARK,
    },
    Scene {
        name: "ascii",
        size: TerminalSize::new(80, 24),
        arguments: "--view murphy --differences --glyphs ascii --color never",
        keys: "",
        palette: DARK,
    },
];

fn main() -> color_eyre::Result<ExitCode> {
    if std::env::var_os(AS_EXPLORER).is_some() {
        return quakescore::run();
    }
    let options = Options::parse();
    if let Some(output) = &options.output {
        let size = TerminalSize::new(options.columns, options.rows);
        let palette = if options.light { LIGHT } else { DARK };
        take(&Scene { name: "", size, arguments: &options.arguments, keys: &options.keys, palette }, output)?;
        return Ok(ExitCode::SUCCESS);
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("screenshots");
    std::fs::create_dir_all(&folder)?;
    for scene in SCENES {
        take(scene, &folder.join(format!("{}.png", scene.name)))?;
        println!("screenshots/{}.png", scene.name);
    }
    let mut export = Command::new(std::env::current_exe()?);
    export.env(AS_EXPLORER, "1").current_dir(&folder).args(EXAMPLE_FIGURE.split(' '));
    Ok(if export.status()?.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn take(scene: &Scene, output: &Path) -> color_eyre::Result<()> {
    let program = std::env::current_exe()?;
    let mut terminal =
        Terminal::start(&program, scene.arguments, &std::env::current_dir()?, scene.size, &[(AS_EXPLORER, "1")]);
    terminal.expect("q quit");
    for key in scene.keys.chars() {
        terminal.press(&key.to_string());
    }
    terminal.wait_until(|terminal| terminal.is_settled() && !is_simulating(&terminal.text()));
    while terminal.read(Duration::from_millis(100)) {}
    let canvas = picture::paint(terminal.screen(), scene.palette)?;
    let height = canvas.pixels.len() / canvas.width;
    let mut encoder = png::Encoder::new(std::fs::File::create(output)?, canvas.width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.pixels.as_flattened())?;
    Ok(writer.finish()?)
}

/// Simulated results fill in behind the exact ones.
fn is_simulating(screen: &str) -> bool {
    ["Drawing the", "Simulating", "simulating"].iter().any(|notice| screen.contains(notice))
}

//! The workbench, driven through a pseudo-terminal.

use crate::support::press::{Press, csv, modelled};
use crate::support::terminal::Terminal;
use crate::support::*;
use serde_json::Value;

const SIZE: [u16; 2] = [120, 36];

fn grouped(volume: &Value) -> String {
    let volume = number(volume).round() as u64;
    format!("{},{:03}", volume / 1000, volume % 1000)
}

#[track_caller]
fn shows_volume(terminal: &mut Terminal, volume: &Value) {
    terminal.until(|screen| {
        screen.contains(&format!("Volume {}", grouped(volume))) && !screen.contains("provisional")
    });
}

#[test]
#[ignore = "slow"]
fn open_toggle_optimise_adopt_check_export_save_and_quit() {
    let folder = Folder::new();
    folder.write("lab/my inks.csv", csv(&modelled()[..15]));
    let source = "\"lab/my inks.csv\"";
    let mut terminal = Terminal::start(&folder, "", SIZE, &[]);
    shows_volume(&mut terminal, &folder.json("gamut press")["volume"]);
    terminal
        .shows("modelled")
        .keys("o")
        .shows("Open a library")
        .keys("lab\r")
        .shows("my inks.csv")
        .keys("\r")
        .shows("How will these inks be used")
        .keys("p")
        .shows("Library: 14 inks");
    terminal.keys("/viol\r ");
    shows_volume(
        &mut terminal,
        &folder
            .json(&format!("gamut {source} --ink Cyan --ink Magenta --ink Yellow --ink Black --ink Violet"))
            ["volume"],
    );

    let best = folder.json(&format!("optimize {source} --size 5 --require Violet"))["sets"][0].clone();
    terminal
        .keys("3---r")
        .shows("1 required")
        .keys("\r")
        .shows("the best")
        .shows(&grouped(&best["volume"]))
        .keys("a");
    shows_volume(&mut terminal, &best["volume"]);
    terminal.keys("4\r").shows("Passed").keys("5").shows("256 boundary patches");
    terminal
        .keys("\r")
        .shows("Export the patches")
        .keys("nowhere/list.csv\r")
        .shows("there is no folder")
        .keys("\x15boundary.csv");
    terminal.keys("\t\t\t").shows("boundary.ti1").keys("\r").shows("Wrote boundary.ti1");
    terminal
        .keys("R\r")
        .shows("Wrote report.html")
        .keys("q")
        .shows("not saved")
        .keys("s")
        .shows("Save the set")
        .keys("best\r")
        .ends_restored();

    assert!(percent_off(number(&folder.json("gamut best.toml")["volume"]), number(&best["volume"])) < 0.03);
    assert!(folder.read("best.toml").contains("require = [\"Violet\"]"));
    folder.run("patches best.toml -o same.ti1");
    assert_eq!(folder.json("inspect boundary.ti1")["samples"], folder.json("inspect same.ti1")["samples"]);
    assert!(folder.read("report.html").contains(&grouped(&best["volume"])));
}

#[test]
fn saving_keeps_comments_and_references_and_undo_goes_back() {
    let folder = Folder::new();
    folder.write("inks.csv", csv(&modelled()[..7]));
    let written = "# For press 3\nformat = 1\nspectra = \"inks.csv\" # March batch\n\n[substrate]\nname = \"Paper\"\n\n[limits]\nink_limit = 300 # or it sets off\n\n\
                   # the expensive one\n[[ink]]\nname = \"Cyan\"\n\n[[ink]]\n\
            name = \"Magenta\" # supplier B\n\n[[ink]]\nname = \"Yellow\"\n\n# on trial\n[[ink]]\n\
            name = \"Black\"\n";
    folder.write("set.toml", written);
    let mut terminal = Terminal::start(&folder, "set.toml", SIZE, &[]);
    terminal
        .shows("Library: 6 inks")
        .keys("+jjj j j ")
        .shows("5 inks")
        .keys("u")
        .shows("4 inks")
        .keys("u")
        .shows("3 inks")
        .keys("U")
        .shows("4 inks");
    terminal
        .keys("ejjj2\r")
        .shows("in percent")
        .keys("40\re")
        .shows("240 % total ink")
        .keys("s\r")
        .shows("Saved set.toml")
        .keys("q")
        .ends_restored();
    let saved = folder.read("set.toml");
    for kept in [
        "# For press 3\n",
        "\"inks.csv\" # March batch",
        "240.0 # or it sets off",
        "# the expensive one\n[[ink]]\nname = \"Cyan\"\nstrength = 1.05\n\n",
        "# supplier B",
        "# on trial",
    ] {
        assert!(saved.contains(kept), "{kept} is not in:\n{saved}");
    }
    assert_eq!(
        folder.json("gamut set.toml")["inks"],
        serde_json::json!(["Cyan", "Magenta", "Yellow", "Orange"])
    );
}

#[test]
#[ignore = "slow"]
fn saving_keeps_a_dropped_ink_asks_before_it_loses_an_outside_edit_and_follows_a_move() {
    let folder = Folder::new();
    folder.write("lab/inks.csv", csv(&modelled()[..7]));
    folder.run("optimize lab/inks.csv --size 4 -o inline.toml");
    let mut terminal = Terminal::start(&folder, "inline.toml", SIZE, &[]);
    terminal.shows("4 inks").keys(" s\x15less\r").shows("Saved less.toml");
    folder.write("less.toml", folder.read("less.toml") + "# added meanwhile\n");
    terminal.keys("us\r").shows("has been changed").keys("\x03").shows("not saved").keys("d").ends_restored();
    assert!(
        folder.read("less.toml").ends_with("meanwhile\n")
            && folder.read("less.toml").matches("[[candidate]]").count() == 1
            && folder.read("inline.toml").matches("[[ink]]").count() == 4
    );

    let written = "format = 1\r\nmodel = \"single-constant\"\r\nspectra = \"inks.csv\"\r\n\
            ink = [\r\n  { name = \"Cyan\" }, # c note\r\n  { name = \"Magenta\" },\r\n  { name = \"Yellow\" },\r\n]\r\n[substrate]\r\nname = \"Paper\"\r\n";
    folder.write("lab/set.toml", written);
    let mut terminal = Terminal::start(&folder, "lab/set.toml", SIZE, &[]);
    terminal
        .shows("3 inks")
        .keys("jjj ejle")
        .shows("On Uncoated")
        .keys("smoved\r")
        .shows("Saved moved.toml")
        .keys("q")
        .ends_restored();
    let saved = folder.read("moved.toml");
    assert!(
        saved.contains("spectra = \"lab/inks.csv\"\r\n")
            && saved.contains("# c note")
            && saved.matches("reflectance").count() == 2,
        "{saved}"
    );
    assert_eq!(
        folder.json("gamut moved.toml")["volume"],
        folder.json("gamut cmyk --substrate Uncoated")["volume"]
    );
}

#[test]
fn a_bad_file_keeps_the_work_an_open_question_is_asked_and_a_chart_is_fitted() {
    let folder = Folder::new();
    folder.write("bad.csv", "name,400,410,420\nx,1,2,3\n");
    folder.write("nameless.csv", csv(&modelled()[..5]).replace("Paper", "Stock 12"));
    folder.run("patches cmyk --chart calibration -o list.csv");
    folder.write("chart.csv", Press::TYPICAL.measure(&folder.read("list.csv")));
    let mut terminal = Terminal::start(&folder, "cmyk", SIZE, &[]);
    terminal
        .shows("4 inks")
        .keys("obad.csv\r")
        .shows("did not work")
        .shows("400–420")
        .keys(" ")
        .shows("Library: 32 inks");
    terminal
        .keys("onameless\r")
        .shows("Type the substrate")
        .keys("Stock 12\r")
        .shows("How will these inks be used")
        .keys("\r")
        .shows("Space puts")
        .keys("j")
        .shows("On Stock 12");
    terminal
        .keys("fchart\r")
        .shows("Fitted")
        .keys(" ")
        .shows("film, validated")
        .keys("m")
        .shows("two-constant")
        .keys("m")
        .shows("single-constant, validated");
    let shared = folder.json("compare chart.csv srgb")["b"]["volume"].clone();
    terminal
        .keys("P\r2")
        .shows(&format!("sRGB, {}", grouped(&shared)))
        .keys("\x03")
        .shows("not saved")
        .keys("\x03")
        .ends_restored();
}

#[test]
fn bare_spectra_are_asked_about_once_and_the_answer_can_be_changed() {
    let folder = Folder::new();
    folder.write("inks.csv", csv(&modelled()[..5]));
    let volume = |options: &str| folder.json(&format!("gamut inks.csv {options}"))["volume"].clone();
    let mut terminal = Terminal::start(&folder, "inks.csv", SIZE, &[]);
    terminal.shows("How will these inks be used").keys("\r");
    shows_volume(&mut terminal, &volume("--process halftone --ink-limit 300"));
    terminal.keys("H");
    shows_volume(&mut terminal, &volume("--ink-limit 300"));
}

#[test]
#[ignore = "slow"]
fn a_chart_of_colours_is_fitted_and_its_gaps_are_listed() {
    let folder = Folder::new();
    folder.run("patches cmyk --process halftone --chart calibration --count 40 -o colours.csv");
    let mut terminal = Terminal::start(&folder, "cmyk", SIZE, &[]);
    terminal.shows("4 inks").keys("fcolours\r").shows("Fitted").shows("mismatch").shows("from built-in");
    terminal.keys(" ").shows("estimated").keys("5cc").shows("36 gaps patches");
}

#[test]
fn the_mouse_and_resizing_work_and_the_terminal_is_restored_on_signals() {
    let folder = Folder::new();
    let click = |column: u16, row: u16| format!("\x1b[<0;{column};{row}M\x1b[<0;{column};{row}m");
    for signal in ["TERM", "INT"] {
        let mut terminal = Terminal::start(&folder, "cmyk", [80, 24], &[]);
        terminal
            .shows("Library")
            .keys(&click(12, 9).repeat(2))
            .shows("5 inks")
            .keys(&click(12, 1))
            .shows("slice at J 46")
            .keys("\x1b[<64;20;10M")
            .shows("slice at J 48");
        terminal.resize([20, 5]).shows("larger").resize([200, 50]).shows("Solid, from hue");
        folder.tool("sh", &format!("-c \"kill -{signal} {}\"", terminal.process_id()));
        terminal.ends_restored();
    }
}

#[test]
#[ignore = "slow"]
fn colour_follows_the_terminal_and_names_send_no_commands() {
    let (folder, mut rows) = (Folder::new(), modelled()[..5].to_vec());
    rows[1].0 = "Cy\x1b]0;x\x07\u{9b}an".into();
    folder.write("inks.csv", csv(&rows));
    for (variables, indexed, true_colour) in
        [(&[][..], true, true), (&[("COLORTERM", "")], true, false), (&[("NO_COLOR", "1")], false, false)]
    {
        let mut terminal = Terminal::start(&folder, "inks.csv --process halftone", SIZE, variables);
        terminal
            .until(|screen| screen.contains("jab"))
            .keys("2")
            .shows("Recipe")
            .keys("5")
            .shows("boundary patches")
            .keys("q")
            .ends_restored();
        let sent = String::from_utf8_lossy(&terminal.sent);
        assert_eq!((sent.contains("38;5;"), sent.contains("38;2;")), (indexed, true_colour));
        assert!(sent.contains("]0;x") && !sent.contains("\x1b]") && !sent.contains(['\x07', '\u{9b}']));
    }
}

#[test]
fn an_edit_outside_the_set_is_unsaved_leaves_results_stale_and_comes_back() {
    let folder = Folder::new();
    folder.write("inks.csv", csv(&modelled()[..6]));
    let mut terminal = Terminal::start(&folder, "inks.csv --process halftone", SIZE, &[]);
    terminal.shows("5 inks").keys("G s").shows("Save the set").keys("four\r").shows("Saved four.toml");
    terminal.keys("3----\r").shows("the best").keys("1G+3").shows("Stale").shows("the best");
    terminal.keys("q").shows("not saved").keys("s\r").ends_restored();
    let saved = open(folder.path("four.toml").to_str().unwrap());
    assert_eq!((saved.inks().len(), saved.with_candidates().inks()[4].strength()), (4, 1.05));
    Terminal::start(&folder, "four.toml", SIZE, &[]).shows("Library: 5 inks").keys("q").ends_restored();
}

#[test]
#[ignore = "slow"]
fn targets_are_matched_and_a_profile_is_written() {
    let folder = Folder::new();
    folder.write("shades.csv", "Name,LAB_L,LAB_A,LAB_B\nStone,60,3,8\nNeon,80,-100,80\n");
    let recipe = folder.json("match cmyk --targets shades.csv")["targets"][1].clone();
    let mut terminal = Terminal::start(&folder, "cmyk", SIZE, &[]);
    terminal.shows("4 inks").keys("6").shows("24").keys("\rshades\r").shows("Stone").shows("1 of 2");
    terminal.keys("n").shows(&format!("ΔE00 {:.2}", number(&recipe["delta_e00"])));
    terminal.keys("5").shows("256 boundary patches").keys("I").shows("profile").keys("\r").shows("Wrote");
    let written = std::fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().path());
    let profile = written.filter(|path| path.extension().is_some_and(|own| own == "icc")).last().unwrap();
    let volume = folder.json(&format!("measured \"{}\"", profile.display()))["volume"].clone();
    terminal
        .keys(" P")
        .shows("Pin")
        .keys(".icc\r")
        .shows("Pinned")
        .keys("2")
        .shows(&grouped(&volume))
        .keys("q")
        .ends_restored();
}

#[test]
#[ignore = "slow"]
fn its_search_under_rules_is_the_command_lines_in_any_order_of_rows_and_is_not_dropped_unasked() {
    let folder = Folder::new();
    let mut rows = modelled()[..9].to_vec();
    folder.write("inks.csv", csv(&rows));
    rows.reverse();
    folder.write("reversed.csv", csv(&rows));
    let best = folder.json("optimize inks.csv --size 5 --process coated --exclude *a*a")["sets"][0].clone();
    folder.run("save reversed.csv --process coated -o set.toml");
    folder.write("set.toml", folder.read("set.toml") + "[rules]\nexclude = [\"*a*a\"]\n");
    let mut terminal = Terminal::start(&folder, "set.toml", SIZE, &[]);
    terminal.shows("8 inks").keys("3---\r").shows("the best").shows(&grouped(&best["volume"]));
    terminal.until(|screen| !screen.contains("Esc")).keys("q").shows("search").keys("d").ends_restored();
}

#[test]
fn a_file_that_makes_a_parser_panic_leaves_the_workbench_and_its_set() {
    let folder = Folder::new();
    folder
        .write("damaged.xls", std::fs::read(repository("tests/fixtures/guesses/short-record.xls")).unwrap());
    let mut terminal = Terminal::start(&folder, "cmyk", [100, 30], &[]);
    terminal.shows("Magenta").keys("o").shows("damaged.xls").keys("dam\r").shows("seems to be damaged");
    assert!(terminal.screen().contains("Magenta") && !terminal.screen().contains("panicked"));
    terminal.keys("\x03").ends_restored();
}

#[test]
#[ignore = "slow"]
fn a_proof_is_drawn_and_written() {
    let folder = Folder::new();
    folder.write("art.png", crate::pictures::stripes(&[([150, 120, 100, 255], 30), ([0, 255, 0, 255], 10)]));
    let mut terminal = Terminal::start(&folder, "cmyk", [100, 30], &[]);
    terminal
        .shows("Magenta")
        .keys("6v")
        .shows("art.png")
        .keys("art\r")
        .shows("75.0 % of the pixels")
        .shows("Outside the gamut");
    terminal
        .keys("w")
        .shows("Write the proof")
        .keys("\r")
        .shows("Wrote proof.png")
        .keys("\x03")
        .ends_restored();
    folder.run("proof cmyk art.png -o same.png");
    assert!(
        std::fs::read(folder.path("proof.png")).unwrap() == std::fs::read(folder.path("same.png")).unwrap()
    );
}

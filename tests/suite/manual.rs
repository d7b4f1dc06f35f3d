//! The commands in the manual and in the help work as written.

use crate::support::press::Press;
use crate::support::*;

fn folder_with_examples() -> Folder {
    let folder = Folder::new();
    folder.write("spectra/drawdowns.csv", std::fs::read(repository("spectra/drawdowns.csv")).unwrap());
    folder
}

fn commands() -> Vec<String> {
    let help = Folder::new().run("--help");
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .map(String::from)
        .collect()
}

/// A line `$ inkset …` is run, and the lines under it must be in its output. A modelled press stands
/// in where the text says `<!-- print LIST and measure it into READINGS -->`.
#[test]
#[ignore = "slow"]
fn the_walk_runs_and_prints_what_it_shows() {
    let (folder, text) =
        (folder_with_examples(), std::fs::read_to_string(repository("docs/walkthrough.md")).unwrap());
    let (mut output, mut ran) = (None::<String>, 0);
    for line in text.lines() {
        if let Some(command) = line.strip_prefix("$ inkset ") {
            (output, ran) = (Some(folder.run(command)), ran + 1);
        } else if let ["<!--", "print", list, "and", "measure", "it", "into", readings, "-->"] =
            line.split(' ').collect::<Vec<_>>()[..]
        {
            folder.write(readings, Press::TYPICAL.measure(&folder.read(list)));
        } else if line.starts_with("```") {
            output = None;
        } else if let Some(output) = &output {
            assert!(
                line.split('…').all(|part| output.contains(part.trim())),
                "\"{line}\" is not in:\n{output}"
            );
        }
    }
    assert!(ran >= 10);
}

#[test]
#[ignore = "slow"]
fn each_command_has_an_example_that_works() {
    let folder = folder_with_examples();
    folder.run("patches cmyk --chart calibration -o list.csv");
    for name in ["chart.txt", "readings.txt"] {
        folder.write(name, Press::TYPICAL.measure(&folder.read("list.csv")));
    }
    folder.write("inks.xlsx", folder.read("spectra/drawdowns.csv"));
    folder.write("label.png", crate::pictures::stripes(&[([200, 60, 40, 255], 8)]));
    for command in commands() {
        let help = folder.run(&format!("{command} --help"));
        let examples: Vec<&str> = help
            .split("\nExample")
            .nth(1)
            .unwrap()
            .lines()
            .filter_map(|line| line.trim().strip_prefix("inkset "))
            .collect();
        assert!(
            !examples.is_empty() && examples.iter().all(|example| example.starts_with(&command)),
            "{command}"
        );
        // A shard of the paper's full size takes too long here.
        for example in examples
            .iter()
            .map(|example| example.split(['>', '|']).next().unwrap().replace("--steps 20", "--steps 5"))
        {
            assert!(!folder.run(&example).is_empty());
        }
    }
}

#[test]
fn the_reference_completions_and_man_page_cover_every_command_and_option() {
    let (folder, reference) =
        (Folder::new(), std::fs::read_to_string(repository("docs/commands.md")).unwrap());
    let (completions, manual) = (folder.run("completions bash"), folder.run("man"));
    for command in commands() {
        assert!(reference.contains(&format!("`{command}")) && manual.contains(&command), "{command}");
        let help = folder.run(&format!("{command} -h"));
        for option in help.split([' ', '\n']).filter(|word| {
            word.starts_with("--") && word[2..].chars().all(|c| c.is_ascii_lowercase() || c == '-')
        }) {
            assert!(reference.contains(option) && completions.contains(option), "{command} {option}");
        }
    }
}

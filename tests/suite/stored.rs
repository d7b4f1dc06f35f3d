//! Files from earlier releases. The fixtures never change.

use crate::support::*;
use inkset::Overwrite;

#[test]
fn a_format_1_set_opens_whole_and_survives_saving() {
    let (folder, path) = (Folder::new(), repository("tests/fixtures/format-1.toml"));
    let found = folder.json(&format!("predict \"{path}\" --amounts 0,0,0,0 --amounts 0,50,0,0"));
    assert_eq!(found["inks"], serde_json::json!(["Blue", "Rose", "Gold", "Idea"]));
    let expected = serde_json::json!({
        "substrate": "Card", "model": "film", "validated": false, "model_delta_e00": 1.25,
        "limits": { "ink_limit": 280.0, "max_inks": 3 },
        "conditions": {
            "illuminant": "Flat lamp", "observer": "10", "la": 64.0, "yb": 18.0, "surround": "dim",
        },
        "modelled": ["Blue", "Rose", "Gold", "Card"],
        "hypothetical": ["Idea"], "concentrations": ["Blue", "Gold", "Idea"],
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&found["basis"][key], value, "{key}");
    }
    // The card reflects 0.8 everywhere, and Rose's 50 % tint 0.4.
    assert!(
        (number(&found["patches"][0]["xyz"][1]) - 80.0).abs() < 1e-9
            && (number(&found["patches"][1]["xyz"][1]) - 40.0).abs() < 1e-9
    );
    open(&path).save(folder.path("again.toml"), Overwrite::Refuse).unwrap();
    assert_eq!(open(folder.path("again.toml").to_str().unwrap()), open(&path));
}

#[test]
fn format_1_checkpoints_merge_with_shards_made_today() {
    let (folder, set) = (Folder::new(), repository("tests/fixtures/format-1.toml"));
    for (job, options, figure) in
        [("verify", "--steps 17 --segments 4 --tolerance 9", "/exhaustive/volume"), ("order", "", "/mean")]
    {
        let line = format!("{job} \"{set}\" {options}");
        folder.run(&format!("{line} --shard 2/2 --checkpoint {job}.json"));
        let merged = folder.json(&format!(
            "{line} --merge \"{}\" {job}.json",
            repository(&format!("tests/fixtures/format-1-{job}.json"))
        ));
        let single = folder.json(&line);
        // Another instruction set rounds a little differently.
        assert!(
            percent_off(number(merged.pointer(figure).unwrap()), number(single.pointer(figure).unwrap()))
                < 0.5
        );
        assert_eq!(
            (&merged["exhaustive"]["samples"], &merged["orders"]),
            (&single["exhaustive"]["samples"], &single["orders"])
        );
    }
}

#[test]
fn the_sets_of_release_2_keep_their_volumes_and_survive_saving() {
    let folder = Folder::new();
    for (name, inks_in_all, then) in [
        ("halftone", 4, 396_441.0),
        ("estimated", 4, 396_255.0),
        ("two-constant", 4, 148_277.0),
        ("lights", 4, 1_716_964.0),
        ("candidates", 4, 337_246.0),
    ] {
        let set = open(&repository(&format!("tests/fixtures/release-2/{name}.toml")));
        assert!(
            percent_off(volume(&set), then) < 0.1 && set.with_candidates().inks().len() == inks_in_all,
            "{name}"
        );
        set.save(folder.path("again.toml"), Overwrite::Replace).unwrap();
        assert_eq!(open(folder.path("again.toml").to_str().unwrap()), set);
    }
}

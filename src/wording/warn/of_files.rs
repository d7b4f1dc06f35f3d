//! Warnings about what a reader had to assume, leave out or put right.

use crate::wording::option_name::{ADDITIVE, CONDITION, DEVICE_MAX, ENCODING, QUANTITY};
use crate::wording::warning::warnings;
use crate::wording::{some_of, trimmed};

// Of a file's layout.
warnings! {
    /// What a program put among the `warnings` of its own measurements.
    note(text: &str) => "{text}";
    encoding_guessed(name: &str) => "it is not UTF-8, and is read as Windows-1252; if \"{name}\" looks wrong, \
        set {ENCODING}";
    empty_columns(names: &[&str]) => "no values, or too few for a spectrum, under {}", some_of(names);
    line_is_a_note(line: usize) => "line {line} has no values, and is taken as a note";
    rows_are_notes(rows: &[String]) => "no values, so taken as a note: line {}", some_of(rows);
    further_table(line: usize) => "a further table with other fields, at line {line}, is not read";
    wrong_count(keyword: &str, stated: f64, found: usize) => "{keyword} says {stated}, but the table has \
        {found}; the table is trusted";
    hidden_sheet(sheet: &str) => "no visible sheet has measurements, so the hidden \"{sheet}\" is read";
    repeated_spectra() => "objects hold several spectra of one condition; the first of each is read";
    other_backgrounds(count: usize) => "{count} patches that were printed on neither the bare substrate nor \
        black are left out";
    unmeasured_targets(count: usize) => "{count} targets have no reading, and are left out";
    without_spectra(samples: &[String]) => "left out, as it has no spectrum: {}", some_of(samples);
    surplus_values_dropped(samples: &[String]) => "values past the number that the record states are not used: {}",
        some_of(samples);
    several_angles() => "samples were measured at several angles; that of 45° is read, or else the first";
    summaries_left_out(samples: &[&str]) => "left out as a summary of the other samples: {}", some_of(samples);
    profile_measurements_used(tag: &str) => "the measurements in its {tag} tag are used, not its table";
    profile_table_used(reason: &str) => "{reason}, so its table is used; errors against that say nothing of \
        the press";
    colour_space_not_applied(space: &str) => "its {space} is not applied; the pixels are taken as sRGB";
    pixels_skipped(stride: usize) => "one pixel in {stride} is used";
    not_measurements(files: &[String]) => "not read as measurements: {}", some_of(files);
    built_in_hides_folder(name: &str) => "this is the built-in {name}; ./{name} is the folder of that name";
}

// Of its values.
warnings! {
    may_be_absorbance(sign: &str, could_be_lights: bool) => "it does not say what its spectra are, and they look \
        like absorbance or K/S: {sign}. Set {QUANTITY} to absorbance, ks or reflectance{}",
        if could_be_lights { format!("; or, for lights, use {ADDITIVE}") } else { String::new() };
    bispectral() => "it has wavelengths both down and across, as a bispectral matrix of a fluorescent sample has; \
        export the reflectance under one light. If the numbers are only names, set {QUANTITY} to reflectance";
    quantity_guessed() => "it does not say what its spectra are, and nothing in it shows that; they are taken as \
        reflectance. Set {QUANTITY} to reflectance, or to absorbance, transmittance or ks; for lights, use {ADDITIVE}";
    quantity_disproved(stated: &str, proved: &str) => "it says that its spectra are {stated}, but its own colours \
        show them to be {proved}, and they are read so";
    paper_reads_as_dark(sample: &str) => "read as the file says, \"{sample}\" is darker than the inks; if its spectra are \
        reflectance, set {QUANTITY} to that";
    faulty_samples_left_out(samples: &[String], faults: &[String]) => "left out: {}",
        some_of(&Vec::from_iter(samples.iter().zip(faults).map(|(sample, fault)| format!("\"{sample}\" ({fault})"))));
    colours_on_own_white(luminance: f64) => "these seem to be the colours of a display or of lamps, and are taken \
        on their own white (Y = {}), adapted to D50", trimmed(luminance, 1);
    narrow_lights(inks: &[String]) => "too narrow for bands of 10 nm, so the colour is a little less saturated \
        than the light's, and a volume may be a few percent low: {}", some_of(inks);
    percent_like_other_files() => "its values are small, and are read as percent like those of the other files";
    fractions_under_percent_heading() => "its heading says percent, but its values run to 1, and are read so";
    fractions_among_percentages(sample: &str, line: usize) => "\"{sample}\" (line {line}) looks like 0–1 values \
        in a file of percentages, and is read as almost black";
    other_units_left_out(samples: &[String]) => "left out, as counts or in another unit: {}", some_of(samples);
    ends_filled(samples: &[String]) => "empty cells at an end of the spectrum repeat the nearest band: {}",
        some_of(samples);
    short_spectra(first_nm: f64, last_nm: f64) => "the spectra span only {first_nm}–{last_nm} nm; the missing \
        ends repeat the nearest band, which may shift dark colours";
    short_spectra_left_out(samples: &[String], from_nm: f64, to_nm: f64) => "left out, since a colour needs at \
        least {from_nm}–{to_nm} nm: {}", some_of(samples);
    small_amounts(most_percent: f64) => "no amount is above {} %; if 1 means a solid, set {DEVICE_MAX} to 1",
        trimmed(most_percent, 2);
    taken_as_srgb() => "its R, G and B are taken as sRGB";
    namesakes_kept(inks: &[String]) => "each file's own is kept, and named after its file: {}", some_of(inks);
    colours_of_layers() => "absorbance or transmittance tells of a layer, so the colours are those of \
        transmitted light";
}

// Of how it was measured.
warnings! {
    condition_not_stated(wanted: &str) => "it does not say whether it was measured under {wanted}";
    rows_mix_conditions(conditions: &str) => "measurement conditions are mixed ({conditions}), but the rows are \
        used as if they were alike; {CONDITION} keeps those of one";
    condition_chosen(held: &str, used: &str) => "it holds {held}, of which {used} is used; {CONDITION} chooses \
        another";
    rows_disagree(what: &str, values: &[&str]) => "{what} are mixed ({}), but the rows are used as if they were \
        alike", some_of(values);
    other_condition_left_out(files: &[String]) => "left out, as measured under another condition: {}; \
        {CONDITION} chooses", some_of(files);
    files_mix_conditions(examples: &[String]) => "measurement conditions are mixed ({}), so their colours will \
        disagree", examples.join(", ");
    sheets_mix_conditions(condition: &str, other_file: &str, other_condition: &str) => "it was measured under \
        {condition}, but {other_file} under {other_condition}";
    files_mix_lights(light: &str, observer: &str, other_light: &str, other_observer: &str) => "its colours are \
        for {light}, {observer}°, but are used beside others for {other_light}, {other_observer}°";
    colours_for_another_light(stored_light: &str, stored_observer: &str, light: &str, observer: &str) => "its \
        Lab values are for {stored_light}, {stored_observer}°, and with no spectra they cannot be recomputed \
        for {light}, {observer}°; they are used as they are";
}

// Of the inks in it.
warnings! {
    samples_are_overprints(channels: &str, samples: &[&str]) => "its device columns ({channels}) are the inks, \
        so {} count as overprints; delete those columns if they are inks", some_of(samples);
    samples_are_inks(channels: &str, reason: &str) => "each sample is read as an ink, since its columns \
        {channels} make no chart ({reason})";
    other_papers_left_out(samples: &[String]) => "left out, as a paper and no ink: {}", some_of(samples);
    repeats_averaged(samples: &[&str]) => "repeated measurements are averaged: {}", some_of(samples);
    stray_tint(ink: &str, percent: f64) => "the {} % tint of \"{ink}\" is far off its ramp; measure it again, or \
        delete its row", trimmed(percent, 2);
    stale_ink_names(inks: &[String]) => "the ink called {} has another colour; its name may be stale",
        some_of(&Vec::from_iter(inks.iter().map(|ink| format!("\"{ink}\""))));
    channels_by_position(pairs: &[String]) => "channels are matched to inks by position: {}", pairs.join(", ");
    column_ignored(column: &str) => "the column \"{column}\" is no ink of the set, and is ignored";
    misreading(line: usize, problem: &str) => "line {line}: {problem}, so it is left out as a misreading";
}

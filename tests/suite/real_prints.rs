//! The models against real prints.

use crate::support::prints::*;
use crate::support::*;
use inkset::{Illuminant, Printing};

fn assert_gains_are_fogra55s(found: [f64; 4]) {
    assert!(
        found.iter().zip(FOGRA55_GAINS).all(|(found, measured)| (found - measured).abs() <= 2.5),
        "{found:?}"
    );
    let [orange, green, violet, all] = found;
    assert!(violet < orange && orange < green && green < all, "{found:?}");
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn gamuts_are_as_far_from_the_prints_as_each_result_says() {
    for print in CMYK_PRINTS {
        for (way, set) in ways_to_predict(print) {
            let [volume, mismatch] = gamut_errors(&set, &chart(print));
            let basis = inkset::predict_amounts(&set, &[vec![0.0; 4]]).unwrap().basis;
            let record = basis.against_prints.unwrap();
            // A fit's own figure is within the chart's ink limit.
            let is_within = |found: f64, [least, most]: [f64; 2]| (least - 0.6..=most + 0.6).contains(&found);
            assert!(
                is_within(volume, record.volume_error_percent)
                    && is_within(mismatch, record.mismatch_percent),
                "{print}, {way}: {volume}, {mismatch} against {record:?}"
            );
            if basis.process == Printing::Halftone {
                let most_mismatch = if basis.validated { 5.0 } else { 8.0 };
                assert!(
                    volume.abs() <= 5.0 && mismatch <= most_mismatch,
                    "{print}, {way}: {volume}, {mismatch}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn from_solids_alone_each_ink_gains_what_it_does_in_fogra55() {
    let mut library = open(&data("libraries/fogra55-solids.csv"));
    library.use_process(Printing::Halftone);
    assert_gains_are_fogra55s(gains(&library));
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn candidates_on_a_press_fitted_to_colours_gain_what_they_do_in_fogra55() {
    assert_gains_are_fogra55s(gains(&fogra55_from_its_cmyk()));
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn fitted_models_predict_unseen_patches() {
    for (path, shown, bound) in HELD_OUT {
        let [training, unseen] = split(&chart(path), shown);
        let error = mean_error(&fitted(&training).set, &unseen);
        assert!(error <= bound, "{path}: {error}");
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn spectra_estimated_from_colours_are_near_the_measured_ones() {
    for print in CMYK_PRINTS {
        let [training, unseen] = split(&chart(print), Shown::Patches(5));
        let mut set = fitted(&without_spectra(&training)).set;
        for (estimate, measured) in set.inks().iter().zip(solids_of(print).inks()) {
            let visible = 4..32;
            let differences =
                visible.clone().map(|band| estimate.solid().values()[band] - measured.solid().values()[band]);
            let root_mean_square =
                (differences.map(|value| value * value).sum::<f64>() / visible.len() as f64).sqrt();
            assert!(root_mean_square < 0.06, "{print}, {}: {root_mean_square}", estimate.name());
        }
        set.conditions.illuminant = Illuminant::named("F11").unwrap();
        assert!(mean_error(&set, &unseen) < 1.5, "{print}");
    }
}

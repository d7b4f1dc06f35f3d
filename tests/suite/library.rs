//! What only the library offers, and the spectra that `predict` gives.

use crate::support::press::{Press, csv, modelled};
use crate::support::*;
use inkset::ndarray::{Array2, array};
use inkset::{InkSet, Measurements, Model, Overwrite, Predictor, ReadOptions, Space, Subject};
use rand::{Rng, SeedableRng};

#[test]
fn a_predictor_agrees_with_the_reference_path_for_any_number_and_layout_of_recipes() {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(3);
    let fitted = repository("tests/fixtures/release-1/fitted.toml");
    for (source, count) in [("eight", 4133), ("library", 17), (&fitted, 130), ("cmyk", 1), ("cmyk", 0)] {
        let set = open(source);
        let mut amount = || 100.0 * rng.random_range(-0.5f64..1.2).clamp(0.0, 1.0).powi(2);
        let by_ink = Array2::from_shape_simple_fn((set.inks().len(), count), &mut amount);
        let recipes: Vec<Vec<f64>> = by_ink.columns().into_iter().map(|recipe| recipe.to_vec()).collect();
        let [jab, lab] = [Space::Jab, Space::Lab].map(|space| Predictor::new(&set, space).unwrap());
        let colours = [jab.colours(by_ink.t()), lab.colours(by_ink.t().as_standard_layout().view())];
        let [in_jab, in_lab] = colours.map(Result::unwrap);
        assert_eq!(in_jab.dim(), (count, 3));
        let patches = inkset::predict_amounts(&set, &recipes).map(|found| found.patches).unwrap_or_default();
        assert_eq!(patches.len(), count);
        for (row, patch) in patches.iter().enumerate() {
            assert!(distance([0, 1, 2].map(|axis| in_jab[[row, axis]]), patch.jab.0) < 0.02, "{patch:?}");
            assert!(distance([0, 1, 2].map(|axis| in_lab[[row, axis]]), patch.lab.0) < 0.02, "{patch:?}");
            assert_eq!(lab.reflectance(&patch.amounts).unwrap().values(), patch.reflectance);
        }
    }
}

#[test]
fn a_predictor_names_a_bad_recipe() {
    let predictor = Predictor::new(&open("cmyk"), Space::Lab).unwrap();
    let refusal = |recipes: Array2<f64>| predictor.colours(recipes.view()).unwrap_err().to_string();
    assert!(refusal(array![[0.0, 0.0]]).contains("2 amounts for 4 inks"));
    assert!(
        refusal(array![[0.0; 4], [0.0, f64::NAN, 0.0, 0.0]]).contains("row 1: the amount of \"Magenta\"")
    );
    assert!(predictor.reflectance(&[0.0, 0.0, 0.0, 101.0]).unwrap_err().to_string().contains("not 101"));
}

#[test]
fn spectra_strengths_and_parameters_can_be_read_and_set() {
    let rows = modelled();
    let mut set =
        InkSet::from_bytes("inks.csv", csv(&rows[..3]).as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!((set.substrate().values(), set.inks()[1].solid().values()), (&rows[0].1[..], &rows[2].1[..]));
    assert!(set.parameters().is_empty() && set.set_parameter("internal", 0.0).is_err());

    // With no reflection at its surfaces, a film of twice the strength transmits the square.
    set.set_model(Model::Film);
    set.set_parameter("internal", 0.0).unwrap();
    set.set_strength("Cyan", 2.0).unwrap();
    assert!(set.model() == Model::Film && set.parameters().contains(&("internal", 0.0)));
    let doubled = Predictor::new(&set, Space::Lab).unwrap().reflectance(&[100.0, 0.0]).unwrap();
    assert!((doubled.values()[20] - rows[1].1[20].powi(2) / rows[0].1[20]).abs() < 1e-12);

    let before = set.clone();
    assert!(set.set_strength("Cyan", 0.0).is_err() && set.set_parameter("surface", f64::NAN).is_err());
    assert!(set.set_parameter("surfac", 0.01).unwrap_err().to_string().contains("mean \"surface\""));
    assert!(set == before && set.inks()[0].strength() == 2.0);
}

#[test]
fn bytes_are_read_as_their_file_is_and_new_parameters_end_a_validation() {
    let options = ReadOptions::default();
    for name in ["fitted.toml", "by-reference.toml", "chart.csv"] {
        let path = repository(&format!("tests/fixtures/release-1/{name}"));
        assert_eq!(InkSet::from_bytes(&path, &std::fs::read(&path).unwrap(), &options).unwrap(), open(&path));
    }
    let bytes = std::fs::read(repository("tests/fixtures/release-1/fitted.toml")).unwrap();
    let mut set = InkSet::from_bytes("upload", &bytes, &options).unwrap();
    assert_eq!(set.inks()[0].tints().map(|(percent, _)| percent).next(), Some(10.0));
    let is_validated = |set: &InkSet| inkset::predict_amounts(set, &[vec![0.0; 3]]).unwrap().basis.validated;
    assert!(is_validated(&set));
    set.set_parameter("trapping", 0.5).unwrap();
    assert!(!is_validated(&set));
    let refusal = Measurements::from_bytes("upload", b"", &options).unwrap_err();
    assert_eq!(refusal.to_string(), "upload: the file is empty");
}

#[test]
fn the_mesh_of_a_measured_cube_has_its_corners_and_its_volume() {
    let corners =
        (0..8).map(|i| format!("{},{},{}\n", 40 + 20 * (i & 1), 10 * (i & 2) - 10, 5 * (i & 4) - 10));
    let text = "L,a,b\n50,1,1\n".to_owned() + &corners.collect::<String>();
    let cube = Measurements::from_bytes("cube.csv", text.as_bytes(), &ReadOptions::default()).unwrap();
    let mut options = inkset::ShapeOptions::default();
    options.space = Space::Lab;
    options.descriptor = Some(inkset::Descriptor::ConvexHull);
    let shape = inkset::measured(&Subject::Measured(cube.into()), &options, &Default::default()).unwrap();
    let cone = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| shape.vertices()[corner as usize]);
        triple_product(a, b, c)
    };
    assert_eq!((shape.vertices().len(), shape.triangles().len()), (8, 12));
    assert!((shape.triangles().iter().map(cone).sum::<f64>() / 6.0 - 8000.0).abs() < 1e-6);
}

#[test]
fn predicted_spectra_are_the_presss_and_read_back_as_modelled() {
    let folder = Folder::new();
    let film = Press { surface: 0.0, internal: 0.4, trapping: 0.0, noise: 0.0 };
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    let printed = film.print(&modelled(), &[("Cyan", 100.0), ("Black", 100.0)], &mut rng);
    // One dark, flat spectrum is the hardest to tell from one in percent.
    for (name, light) in [("a.csv", "D50"), ("b.txt", "D50"), ("c.csv", "A"), ("d.cgats", "F11")] {
        let line = format!("predict cmyk --model film --amounts 100,0,0,100 --illuminant {light} -o {name}");
        let given = folder.json(&line)["patches"][0]["reflectance"].clone();
        let read = Measurements::open(folder.path(name), &ReadOptions::default()).unwrap();
        assert_eq!(read.channels, ["Cyan", "Magenta", "Yellow", "Black"], "{name}");
        assert!(read.samples[0].amounts == [100.0, 0.0, 0.0, 100.0] && read.warnings.is_empty(), "{read:?}");
        for (band, value) in read.samples[0].spectrum.unwrap().values().iter().enumerate() {
            assert!(
                (value - printed[band]).abs() < 1e-7 && (number(&given[band]) - printed[band]).abs() < 1e-9
            );
        }
    }
    folder.refuses("predict cmyk --amounts 0,0,0,0 -o a.csv", &["a.csv", "--force"]);
    folder.refuses("predict cmyk --amounts 0,0,0,0 -o a.pdf", &[".csv .txt .cgats"]);

    let awkward = crate::exporting::awkward_folder();
    let set = open(awkward.path("inks.csv").to_str().unwrap());
    let count = set.inks().len();
    let alone = |ink: usize| (0..count).map(|other| if other == ink { 100.0 } else { 0.0 }).collect();
    let solids = inkset::predict_amounts(&set, &(0..=count).map(alone).collect::<Vec<_>>()).unwrap();
    for name in ["solids.csv", "solids.txt"] {
        solids.save(folder.path(name), Overwrite::Refuse).unwrap();
        let again = folder.json(&format!("gamut {name} --method pss"));
        assert!(again["inks"] == serde_json::json!(solids.inks), "{name}: {}", again["inks"]);
        assert_eq!(again["basis"]["modelled"], again["inks"]);
    }
}

#[test]
fn options_chain_and_deserialise_to_the_same() {
    use inkset::{
        Conditions, GamutOptions, Illuminant, Method, Objective, Observer, OptimizeOptions, Targets,
    };
    let chained = GamutOptions::default().space(Space::Lab).method(Method::Pss).steps(5);
    let read: GamutOptions =
        serde_json::from_str(r#"{"space": "lab", "method": "pss", "steps": 5}"#).unwrap();
    assert_eq!(format!("{read:?}"), format!("{chained:?}"));
    assert_eq!((read.space, read.steps, read.segments), (Space::Lab, Some(5), None));

    let text = r#"{"sizes": [4, 6], "objective": {"coverage": ["pointer", 2]}, "time_limit": 1.5}"#;
    let read: OptimizeOptions = serde_json::from_str(text).unwrap();
    assert_eq!((read.sizes, read.time_limit.unwrap().as_millis()), (Some(4..=6), 1500));
    assert!(matches!(read.objective, Objective::Coverage(Targets::Pointer, 2.0)));

    let read: Conditions = serde_json::from_str(r#"{"illuminant": "D65", "observer": 10}"#).unwrap();
    assert_eq!(
        read,
        Conditions::default().illuminant(Illuminant::named("D65").unwrap()).observer(Observer::TenDegree)
    );

    let refusal = |text| serde_json::from_str::<GamutOptions>(text).unwrap_err().to_string();
    assert!(refusal(r#"{"stesp": 5}"#).contains("unknown field `stesp`"));
    assert!(refusal(r#"{"method": "ps"}"#).contains("did you mean \"pss\""));
}

#[test]
fn a_boundary_as_arrays_holds_the_recipes_of_its_colours() {
    let set = open("cmyk");
    let options = inkset::GamutOptions::default().segments(8);
    let boundary = inkset::gamut(&set, &options, &Default::default()).unwrap().boundary;
    let predictor = Predictor::new(&set, Space::Jab).unwrap();
    let errors = predictor.colours(boundary.recipes().view()).unwrap() - boundary.colours();
    assert!(errors.iter().all(|error| error.abs() < 0.05), "{errors}");
    // Euler's formula for a closed surface of triangles.
    assert_eq!(boundary.faces().nrows(), 2 * boundary.colours().nrows() - 4);

    let spectra = predictor.reflectances(array![[0.0; 4], [100.0, 0.0, 0.0, 0.0]].view()).unwrap();
    for (row, measured) in spectra.rows().into_iter().zip([set.substrate(), set.inks()[0].solid()]) {
        assert!(row.iter().zip(measured.values()).all(|(a, b)| (a - b).abs() < 1e-6));
    }
    assert!(predictor.reflectances(array![[0.0, 0.0, -1.0, 0.0]].view()).is_err());
}

#[test]
fn a_set_goes_to_bytes_and_back_and_an_error_knows_its_place() {
    let set = open("eight");
    let back = InkSet::from_bytes("eight.toml", &set.to_bytes().unwrap(), &ReadOptions::default()).unwrap();
    assert_eq!(
        (back.inks()[7].name(), back.inks()[7].solid()),
        (set.inks()[7].name(), set.inks()[7].solid())
    );
    let error = InkSet::from_bytes("bad.toml", b"format = 1\nname = [", &ReadOptions::default()).unwrap_err();
    assert_eq!((error.file(), error.line()), (Some("bad.toml"), Some(2)));
}

#[test]
fn percentages_are_not_taken_for_reflectance() {
    use inkset::{Ink, Spectrum};
    let nm = Spectrum::wavelengths();
    assert_eq!((nm[0], nm[35]), (380.0, 730.0));
    let [paper, grey] = [90.0, 20.0].map(|percent| Spectrum::from_percent(&nm, &[percent; 36]).unwrap());
    assert_eq!(paper.values()[0], 0.9);
    let unscaled = Spectrum::new(&nm, &[20.0; 36]).unwrap();
    for (substrate, solid) in [(unscaled, grey), (paper, unscaled)] {
        let set = InkSet::new("", substrate, vec![Ink::new("Grey", solid)]);
        assert!(set.unwrap_err().to_string().contains("from_percent"));
    }
}

#[test]
fn a_warning_has_a_kind_and_data_beside_its_sentence() {
    let found = Folder::new().json("predict cmyk --ink-limit 100 --amounts 100,100,0,0");
    let detail = &found["warning_details"][0];
    assert_eq!(detail["kind"], "past_the_limits");
    assert_eq!(detail["data"]["patches"].as_array().unwrap().len(), 1);
    assert_eq!(detail["text"], found["warnings"][0]);
}

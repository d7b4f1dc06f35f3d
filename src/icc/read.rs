//! Reads a profile. moxcms parses its curves and most of its newer tables; its own transforms have no absolute intent, so
//! they are not used.

use super::pcs::{D50, LabEncoding, Pcs};
use super::profile::{Channels, Profile, Table};
use super::stored_table::{OlderTable, StoredGrid, is_older_table, split_off_grid};
use super::tags::{Signature, Tags, damaged};
use super::transform::{Curve, Grid, Stage, Transform};
use super::write::assembled;
use crate::color::Xyz;
use crate::error::{Result, bail, ensure};
use crate::solve::Matrix3;
use moxcms::{
    CicpProfile, ColorProfile, DataColorSpace, LutMultidimensionalType, LutWarehouse, ParametricCurve,
    ParsingOptions, ProfileClass, ToneReprCurve,
};
use std::sync::Arc;

/// Where the header names the device's channels.
const COLOUR_SPACE: std::ops::Range<usize> = 16..20;

fn sampled(values: &[u16]) -> Curve {
    Curve::Sampled(values.iter().map(|&value| f64::from(value) / f64::from(u16::MAX)).collect())
}

fn curve(stored: &ToneReprCurve) -> Result<Curve> {
    Ok(match stored {
        ToneReprCurve::Lut(values) => match values[..] {
            [] => Curve::power(1.0),
            [gamma] => Curve::power(f64::from(gamma) / 256.0),
            _ => sampled(values),
        },
        ToneReprCurve::Parametric(parameters) => {
            let parsed = Some(parameters)
                .filter(|given| !given.is_empty())
                .and_then(|given| ParametricCurve::new(given));
            let ParametricCurve { g, a, b, c, d, e, f } =
                parsed.ok_or_else(|| damaged("a curve is of no known type"))?;
            let [gamma, a, b, c, d, e, f] = [g, a, b, c, d, e, f].map(f64::from);
            Curve::Parametric { gamma, a, b, c, d, e, f }
        }
    })
}

fn curves(stored: &[ToneReprCurve]) -> Result<Stage> {
    stored.iter().map(curve).collect::<Result<_>>().map(Stage::Curves)
}

/// How a table is used.
#[derive(Clone, Copy)]
struct Use {
    is_forward: bool,
    channels: usize,
    is_lab: bool,
}

impl Use {
    fn inputs_and_outputs(self) -> [usize; 2] {
        if self.is_forward { [self.channels, 3] } else { [3, self.channels] }
    }

    fn grid(self, nodes: Vec<usize>, values: Vec<u16>) -> Result<Stage> {
        let [inputs, outputs] = self.inputs_and_outputs();
        let expected = nodes.iter().try_fold(outputs, |product, &count| product.checked_mul(count));
        if nodes.iter().any(|&count| count < 2) || expected != Some(values.len()) {
            return Err(damaged("a table does not have the size that it claims"));
        }
        let in_simplex = if self.is_forward || !self.is_lab { inputs.min(3) } else { 0 };
        Ok(Stage::Grid(Grid { nodes, outputs, values, in_simplex }))
    }

    fn check_channels(self, claimed: [u8; 2]) -> Result<()> {
        let agrees = claimed.map(usize::from) == self.inputs_and_outputs();
        if agrees {
            Ok(())
        } else {
            Err(damaged("a table has other channels than the profile's colour space"))
        }
    }

    fn table(self, tag: &[u8], header: &[u8]) -> Result<Table> {
        let (stages, encoding) = if is_older_table(tag) {
            let stored = OlderTable::parse(tag)?;
            let encoding = if stored.is_16_bit { LabEncoding::Legacy } else { LabEncoding::Full };
            (self.stages_of_version_2(stored)?, encoding)
        } else {
            let (rest, grid) = split_off_grid(tag)?;
            let parsed = parse(header, &[(vec![if self.is_forward { *b"A2B0" } else { *b"B2A0" }], &rest)])?;
            let Some(LutWarehouse::Multidimensional(stored)) =
                parsed.lut_a_to_b_perceptual.or(parsed.lut_b_to_a_perceptual)
            else {
                return Err(damaged("a table is of no known type"));
            };
            (self.stages_of_version_4(stored, grid)?, LabEncoding::Full)
        };
        let pcs = if self.is_lab { Pcs::Lab(encoding) } else { Pcs::Xyz };
        Ok(Table { transform: Transform(stages), pcs })
    }

    fn stages_of_version_2(self, stored: OlderTable) -> Result<Vec<Stage>> {
        self.check_channels(stored.inputs_and_outputs)?;
        let curves = |each: &[Vec<u16>]| Stage::Curves(each.iter().map(|values| sampled(values)).collect());
        let grid = self.grid(vec![stored.nodes.into(); stored.input_curves.len()], stored.grid)?;
        // The matrix is only for XYZ going in.
        let matrix = (!self.is_forward && !self.is_lab).then_some(Stage::Matrix(stored.matrix, [0.0; 3]));
        Ok(matrix
            .into_iter()
            .chain([curves(&stored.input_curves), grid, curves(&stored.output_curves)])
            .collect())
    }

    fn stages_of_version_4(
        self,
        lut: LutMultidimensionalType,
        grid: Option<StoredGrid>,
    ) -> Result<Vec<Stage>> {
        self.check_channels([lut.num_input_channels, lut.num_output_channels])?;
        let [inputs, outputs] = self.inputs_and_outputs();
        let mut stages = vec![curves(&lut.a_curves)?];
        match grid {
            Some(StoredGrid { nodes, values }) => stages.push(self.grid(nodes, values)?),
            None if inputs != outputs => return Err(damaged("a table has no grid")),
            None => {}
        }
        stages.extend([
            curves(&lut.m_curves)?,
            Stage::Matrix(Matrix3(lut.matrix.v), lut.bias.v),
            curves(&lut.b_curves)?,
        ]);
        if !self.is_forward {
            stages.reverse();
        }
        Ok(stages)
    }
}

/// Of a profile without tables: curves, and for RGB its colorants.
fn shaper(parsed: &ColorProfile) -> Result<Table> {
    let (stored, matrix) = match (&parsed.gray_trc, [&parsed.red_trc, &parsed.green_trc, &parsed.blue_trc]) {
        (Some(grey), _) => (vec![grey.clone()], Matrix3(D50.0.map(|white| [white / 100.0, 0.0, 0.0]))),
        (None, [Some(red), Some(green), Some(blue)]) => {
            let colorants = [parsed.red_colorant, parsed.green_colorant, parsed.blue_colorant];
            let columns = Matrix3(colorants.map(|colorant| [colorant.x, colorant.y, colorant.z]));
            (vec![red.clone(), green.clone(), blue.clone()], columns.transposed())
        }
        _ => bail!("the profile has no table from device values to colours"),
    };
    Ok(Table {
        transform: Transform(vec![curves(&stored)?, Stage::Matrix(matrix, [0.0; 3])]),
        pcs: Pcs::PlainXyz,
    })
}

fn channels_of(header: &[u8]) -> Result<(Channels, Vec<String>)> {
    let named = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
    Ok(match &header[COLOUR_SPACE] {
        b"GRAY" => (Channels::Grey, named(&["Grey"])),
        b"RGB " => (Channels::Rgb, named(&["R", "G", "B"])),
        b"CMY " => (Channels::Inks, named(&["Cyan", "Magenta", "Yellow"])),
        b"CMYK" => (Channels::Inks, named(&["Cyan", "Magenta", "Yellow", "Black"])),
        // MCH5 is an older signature for 5CLR.
        &[digit @ (b'2'..=b'9' | b'A'..=b'F'), b'C', b'L', b'R']
        | &[b'M', b'C', b'H', digit @ (b'2'..=b'9' | b'A'..=b'F')] => {
            let count = char::from(digit).to_digit(16).unwrap_or_default();
            (Channels::Inks, (1..=count).map(|number| format!("Ink {number}")).collect())
        }
        other => {
            bail!("the profile's colour space \"{}\" is neither RGB nor one of inks", other.escape_ascii())
        }
    })
}

/// A profile with only these tags.
fn parse(header: &[u8], tags: &[(Vec<Signature>, &[u8])]) -> Result<ColorProfile> {
    let limits = ParsingOptions {
        max_profile_size: usize::MAX,
        max_allowed_trc_size: 1 << 16,
        ..ParsingOptions::default()
    };
    let mut header = header.to_vec();
    if let [b'M', b'C', b'H', digit] = header[COLOUR_SPACE] {
        header[COLOUR_SPACE].copy_from_slice(&[digit, b'C', b'L', b'R']);
    }
    ColorProfile::new_from_slice_with_options(&assembled(header, tags), limits).map_err(damaged)
}

impl Profile {
    pub(crate) fn parse(bytes: &[u8], name: String) -> Result<Self> {
        /// With the tables, all that colours depend on. A fault in another tag does not matter.
        const OTHER_TAGS: [&Signature; 8] =
            [b"wtpt", b"rXYZ", b"gXYZ", b"bXYZ", b"rTRC", b"gTRC", b"bTRC", b"kTRC"];
        /// No medium's white has an X, Y or Z outside this.
        const WHITES: std::ops::Range<f64> = 0.01..300.0;
        let tags = Tags::of(bytes)?;
        let version = tags.header()[8];
        ensure!(
            (2..=4).contains(&version),
            "the ICC profile is of version {version}; versions 2 and 4 are read"
        );
        match &tags.header()[12..16] {
            b"link" => bail!("this ICC profile links two devices, and holds no colours"),
            b"abst" | b"nmcl" => bail!("this ICC profile describes no device"),
            _ => {}
        }
        let (kind, usual_names) = channels_of(tags.header())?;
        let channels =
            tags.colorants(usual_names.len()).filter(|_| kind == Channels::Inks).unwrap_or(usual_names);
        let others =
            OTHER_TAGS.into_iter().filter_map(|signature| Some((vec![*signature], tags.get(signature)?)));
        let parsed = parse(tags.header(), &Vec::from_iter(others))?;
        let is_lab = parsed.pcs == DataColorSpace::Lab;
        // The colorimetric table, or else the only one.
        let table = |is_forward: bool, signatures: [&Signature; 2]| {
            let tag = signatures.into_iter().find_map(|signature| tags.get(signature));
            tag.map(|tag| Use { is_forward, channels: channels.len(), is_lab }.table(tag, tags.header()))
        };
        let forward = table(true, [b"A2B1", b"A2B0"]).unwrap_or_else(|| shaper(&parsed))?;
        let backward = table(false, [b"B2A1", b"B2A0"]).transpose()?.map(Arc::new);
        let is_output = parsed.profile_class == ProfileClass::OutputDevice;
        // A viewer adapts to a display's white, whatever a profile of version 2 says that it is.
        let white = parsed.media_white_point.filter(|_| is_output);
        let white = white.map_or(D50, |white| Xyz([white.x, white.y, white.z].map(|value| 100.0 * value)));
        if !white.0.iter().all(|value| WHITES.contains(value)) {
            return Err(damaged("its media white is no colour"));
        }
        let profile = Self {
            ink_limit: None,
            name,
            kind,
            channels,
            is_output,
            white,
            forward: Arc::new(forward),
            backward,
        };
        Ok(Self { ink_limit: profile.most_ink(), ..profile })
    }

    /// That of a picture with these code points of ITU-T H.273; `None` unless they name plain RGB.
    pub(crate) fn of_code_points(primaries: u8, transfer: u8) -> Option<Self> {
        /// Those curves are for high dynamic range, where the highest value is no white.
        const PQ_AND_HLG: [u8; 2] = [16, 18];
        let parsed = ColorProfile::new_from_cicp(CicpProfile {
            color_primaries: primaries.try_into().ok()?,
            transfer_characteristics: Some(transfer)
                .filter(|code| !PQ_AND_HLG.contains(code))?
                .try_into()
                .ok()?,
            matrix_coefficients: moxcms::MatrixCoefficients::Identity,
            full_range: true,
        });
        shaper(&parsed).ok().map(Self::of_picture)
    }
}

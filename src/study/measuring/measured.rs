//! The gamut of measured colours.

use super::picture::Picture;
use crate::color::{Conditions, Space, Viewing, Xyz, adaptation};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::gamut::{Cloud, Descriptor, Reference, Shape, TabledDevice, Tuning};
use crate::geometry::Solid;
use crate::icc::{Channels, D50, Profile};
use crate::measurement::{Device, Measurements, Sample, is_substrate_name};
use crate::model::{Basis, InkSet, Limits};
use crate::options::chained;
use crate::parallel;
use crate::study::predicting::{Gamut, GamutOptions, gamut};
use crate::wording::option_name::{ALPHA, GAMMA, SEGMENTS};
use crate::wording::{Warning, carries_warnings, phrases, sentences, warn};
use serde::Serialize;
use std::path::Path;
use std::sync::Arc;

/// Anything that has a gamut.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "its variants are public, and only a few are ever made")]
pub enum Subject {
    /// The colours that a set is predicted to mix.
    Inks(Box<InkSet>),
    /// Measured colours.
    Measured(Box<Measurements>),
    /// The colours of a PNG or JPEG.
    Picture(Picture),
    /// A built-in gamut.
    Reference(Reference),
    /// The colours that an ICC profile's table gives, absolute colorimetric and within its ink limit.
    Profile(Box<Profile>),
}

/// How a [`Subject`]'s gamut is to be described.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ShapeOptions {
    /// The space of the volume.
    pub space: Space,
    /// The light and viewing conditions. They replace an ink set's own.
    pub conditions: Conditions,
    /// For measured colours; by default `modified-hull`, or `equal-count` for a picture.
    pub descriptor: Option<Descriptor>,
    /// The exponent of the modified hull; 0.2 by default.
    pub gamma: f64,
    /// Segments each way, for the descriptors that have them; 16 by default.
    pub segments: usize,
    /// The radius of an alpha shape; by default that which leaves 90 % of the convex hull.
    pub alpha: Option<f64>,
}

chained! {
    ShapeOptions { space: Space, conditions: Conditions, gamma: f64, segments: usize }
    optional { descriptor: Descriptor, alpha: f64 }
}

impl Default for ShapeOptions {
    fn default() -> Self {
        Self {
            space: Space::default(),
            conditions: Conditions::default(),
            descriptor: None,
            gamma: 0.2,
            segments: 16,
            alpha: None,
        }
    }
}

/// A gamut with a volume and an inside test.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GamutShape {
    /// What it is the gamut of.
    pub name: String,
    /// Its volume.
    pub volume: f64,
    /// The area of its mesh.
    pub surface_area: f64,
    /// The descriptor, for measured colours.
    pub descriptor: Option<Descriptor>,
    /// How the boundary was found, in words.
    pub method: String,
    /// How many colours it was drawn around, if it was measured.
    pub points: Option<usize>,
    /// For `equal-count`: the share of the surface that faces inward.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub concave_percent: Option<f64>,
    /// For `ray-tracing`: pairs of a lightness and the area of the slice there.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub slice_areas: Vec<[f64; 2]>,
    /// The space.
    pub space: Space,
    /// The light and viewing conditions.
    pub conditions: Conditions,
    /// For an ink set, what the prediction rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basis: Option<Basis>,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    #[serde(skip)]
    pub(crate) solid: Arc<Solid>,
}

carries_warnings!(GamutShape);

impl GamutShape {
    /// Whether a colour (lightness, a, b) in the shape's space is inside.
    pub fn contains(&self, point: [f64; 3]) -> bool {
        self.solid.contains(point)
    }

    /// The vertices of its mesh, each (lightness, a, b).
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.solid.mesh().vertices
    }

    /// Indices into [`Self::vertices`], counter-clockwise seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.solid.mesh().triangles
    }

    pub(crate) fn predicted(name: &str, gamut: &Gamut) -> Self {
        let method = phrases::predicted_by(&phrases::sampling(gamut.method, gamut.segments, None));
        let shape = Shape::new(gamut.boundary.mesh.clone(), method);
        let options = ShapeOptions {
            space: gamut.space,
            conditions: gamut.basis.conditions.clone(),
            ..ShapeOptions::default()
        };
        Self {
            basis: Some(gamut.basis.clone()),
            warnings: gamut.warnings.clone(),
            warning_details: gamut.warning_details.clone(),
            ..Self::new(name, shape, &options)
        }
    }

    fn new(name: &str, shape: Shape, options: &ShapeOptions) -> Self {
        Self {
            name: name.into(),
            volume: shape.volume,
            surface_area: shape.mesh.area(),
            descriptor: None,
            method: shape.detail,
            points: None,
            concave_percent: shape.concave_percent,
            slice_areas: shape.slice_areas,
            space: options.space,
            conditions: options.conditions.clone(),
            basis: None,
            warnings: Vec::new(),
            warning_details: Vec::new(),
            solid: Arc::new(Solid::new(shape.mesh)),
        }
    }
}

impl ShapeOptions {
    pub(super) fn cloud(&self, colours: &[Xyz], device: Vec<Vec<f64>>, viewing: &Viewing) -> Cloud {
        Cloud {
            points: parallel::map_light(colours, |&xyz| viewing.point(xyz, self.space)),
            xyz: colours.iter().map(|xyz| xyz.0).collect(),
            device,
        }
    }

    pub(super) fn tuning(&self) -> Result<Tuning> {
        let Self { gamma, segments, alpha, .. } = *self;
        ensure!((0.01..=1.0).contains(&gamma), "{GAMMA} must be from 0.01 to 1, not {gamma}");
        ensure!((4..=128).contains(&segments), "{SEGMENTS} must be from 4 to 128, not {segments}");
        ensure!(alpha.is_none_or(|alpha| alpha > 0.0), "{ALPHA} must be above 0");
        Ok(Tuning { gamma, segments, alpha })
    }

    fn around(
        &self,
        name: &str,
        cloud: &Cloud,
        descriptor: Descriptor,
        warnings: Vec<Warning>,
    ) -> Result<GamutShape> {
        let mut shape = cloud.describe(descriptor, self.tuning()?).map_err(|error| error.in_file(name))?;
        shape.detail = if shape.detail.is_empty() {
            descriptor.to_string()
        } else {
            format!("{descriptor}: {}", shape.detail)
        };
        Ok(GamutShape {
            descriptor: Some(descriptor),
            points: Some(cloud.points.len()),
            warnings: sentences(&warnings),
            warning_details: warnings,
            ..GamutShape::new(&file_name(name), shape, self)
        })
    }

    fn around_file(&self, file: &Measurements, viewing: &Viewing) -> Result<GamutShape> {
        let mut warnings = file.warnings_under(&self.conditions);
        let is_substrate = |sample: &Sample| sample.spectrum.is_some() && is_substrate_name(&sample.name);
        if file.channels.is_empty() && file.samples.iter().any(is_substrate) {
            warnings.push(warn::samples_not_mixtures().in_file(&file.source));
        }
        let has_device =
            !file.channels.is_empty() && (file.device != Device::Guessed || file.channels.len() >= 3);
        let device = if has_device {
            file.samples.iter().map(|sample| device_values(&sample.amounts)).collect()
        } else {
            Vec::new()
        };
        let cloud = self.cloud(&file.colours(viewing)?, device, viewing);
        self.around(&file.source, &cloud, self.descriptor.unwrap_or_default(), warnings)
    }

    fn around_picture(&self, picture: &Picture, viewing: &Viewing) -> Result<GamutShape> {
        const MOST_FOR_ALPHA_SHAPE: usize = 200_000;
        let descriptor = self.descriptor.unwrap_or(Descriptor::EqualCount);
        let mut pixels = picture.sample.to_vec();
        // Only equal-count cares how often a colour occurs.
        if descriptor != Descriptor::EqualCount {
            pixels.sort_unstable();
            pixels.dedup();
        }
        if descriptor == Descriptor::AlphaShape && pixels.len() > MOST_FOR_ALPHA_SHAPE {
            bail!("alpha-shape is past its limit of 200,000 different colours");
        }
        let adapted = adaptation(D50, viewing.white);
        let colours: Vec<Xyz> = parallel::map_light(&pixels, |&pixel| Xyz(adapted * picture.xyz(pixel).0));
        let cloud = self.cloud(&colours, Vec::new(), viewing);
        let skipped =
            (picture.stride > 1).then(|| warn::pixels_skipped(picture.stride).in_file(&picture.name));
        self.around(
            &picture.name,
            &cloud,
            descriptor,
            picture.warnings.iter().cloned().chain(skipped).collect(),
        )
    }

    fn of_profile(&self, profile: &Profile, viewing: &Viewing, control: &Control) -> Result<GamutShape> {
        let ink_limit = profile.ink_limit.filter(|_| profile.kind == Channels::Inks);
        Limits { ink_limit, ..Limits::default() }.check().map_err(|error| error.in_file(&profile.name))?;
        let adapted = adaptation(D50, viewing.white);
        let colour = |device: &[f64]| viewing.point(Xyz(adapted * profile.xyz(device).0), self.space);
        let limit = ink_limit.map_or(f64::INFINITY, |percent| percent / 100.0);
        let device = TabledDevice { channels: profile.channels.len(), limit, colour: &colour };
        let mesh = if device.channels < 3 { None } else { device.boundary(control)? };
        let flat = || {
            Error::new(ErrorKind::NoVolume, "the profile's colours enclose no volume").in_file(&profile.name)
        };
        let method = phrases::of_a_profile(profile.is_output, ink_limit);
        let mut shape =
            GamutShape::new(&file_name(&profile.name), Shape::new(mesh.ok_or_else(flat)?, method), self);
        if profile.kind == Channels::Inks && ink_limit.is_none() && device.channels > 3 {
            shape.warn([warn::profile_without_ink_limit().in_file(&profile.name)]);
        }
        if profile.is_output && self.conditions.colorimetry() != Conditions::default().colorimetry() {
            shape.warn([warn::profile_is_for_d50().in_file(&profile.name)]);
        }
        Ok(shape)
    }
}

fn file_name(path: &str) -> String {
    Path::new(path).file_name().unwrap_or(path.as_ref()).to_string_lossy().into()
}

/// Amounts as a [`Cloud`] takes them, 0 to 1.
pub(super) fn device_values(percent: &[f64]) -> Vec<f64> {
    percent.iter().map(|percent| percent / 100.0).collect()
}

/// The gamut of measured patches, or of any other subject, in one space under one set of conditions.
///
/// ```
/// use inkset::{Control, Reference, ShapeOptions, Subject};
///
/// let subject = Subject::Reference(Reference::Srgb);
/// let srgb = inkset::measured(&subject, &ShapeOptions::default(), &Control::default())?;
/// assert!(srgb.contains([50.0, 0.0, 0.0]) && !srgb.contains([50.0, -90.0, 0.0]));
/// # Ok::<(), inkset::Error>(())
/// ```
pub fn measured(subject: &Subject, options: &ShapeOptions, control: &Control) -> Result<GamutShape> {
    let options = &ShapeOptions { conditions: options.conditions.for_prints(), ..options.clone() };
    let viewing = Viewing::new(&options.conditions)?;
    match subject {
        Subject::Measured(file) => options.around_file(file, &viewing),
        Subject::Picture(picture) => options.around_picture(picture, &viewing),
        Subject::Profile(profile) => options.of_profile(profile, &viewing, control),
        Subject::Reference(reference) => {
            let shape = Shape::new(reference.mesh(&viewing, options.space), phrases::DEFINED_GAMUT.into());
            Ok(GamutShape::new(reference.title(), shape, options))
        }
        Subject::Inks(set) => {
            let set = InkSet { conditions: options.conditions.clone(), ..InkSet::clone(set) };
            let gamut_options = GamutOptions { space: options.space, ..GamutOptions::default() };
            Ok(GamutShape::predicted(&set.name, &gamut(&set, &gamut_options, control)?))
        }
    }
}

//! A gamut's mesh, as Argyll's .gam or as PLY.

use super::cgats::{keyword, own_keyword, real, table};
use super::file::{Overwrite, by_extension, write_file};
use super::provenance::{ORIGINATOR, timestamp};
use crate::color::{Space, Viewing};
use crate::error::{Error, Result, ensure};
use crate::gamut::{Candidate, Frame, thin_out};
use crate::geometry::{Mesh, Point, Solid};
use crate::study::Gamut;
use crate::wording::printable;
use std::path::Path;

/// Argyll sees every gamut from here.
const ARGYLL_CENTRE: Point = [50.0, 0.0, 0.0];
/// Past 3,000 triangles, `viewgam` takes minutes.
const GAM_VERTICES: usize = 1400;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MeshFormat {
    Gam,
    Ply,
}

impl MeshFormat {
    pub fn of(path: &Path) -> Result<Self> {
        by_extension(path, &[("gam", Self::Gam), ("ply", Self::Ply)])
    }
}

impl Gamut {
    /// Writes the boundary as PLY with vertex colours (.ply), or as an Argyll gamut (.gam), which is
    /// always in CIELAB. Returns the volume of the mesh in the file.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<f64> {
        let path = path.as_ref();
        let viewing = Viewing::new(&self.basis.conditions)?;
        let (text, volume) = match MeshFormat::of(path)? {
            MeshFormat::Ply => (self.to_ply(&viewing), self.volume),
            MeshFormat::Gam => {
                let mesh = self.argyll_mesh(&viewing).map_err(|error| error.in_file(path.display()))?;
                (gam_text(&mesh, &self.description()), mesh.volume())
            }
        };
        write_file(path, text.as_bytes(), overwrite)?;
        Ok(volume)
    }

    fn description(&self) -> String {
        let modelled = if self.basis.modelled.is_empty() { "" } else { "; modelled spectra" };
        format!("{} ({}{modelled})", self.inks.join(", "), self.basis.model)
    }

    /// x, y and z are a, b and lightness, so that a viewer shows white on top.
    fn to_ply(&self, viewing: &Viewing) -> String {
        let Mesh { vertices, triangles } = &self.boundary.mesh;
        let [lightness, a, b] = self.space.axes();
        // The header of a PLY file is ASCII.
        let comments = [
            ORIGINATOR.into(),
            printable(&self.description()),
            format!("{}: x = {a}, y = {b}, z = {lightness}", self.space.title()),
        ];
        let comments: String = comments
            .iter()
            .map(|comment| format!("comment {}\n", comment.replace(|c: char| !c.is_ascii(), "?")))
            .collect();
        let mut text = format!(
            "ply\nformat ascii 1.0\n{comments}\
             element vertex {}\n\
             property float x\nproperty float y\nproperty float z\n\
             property uchar red\nproperty uchar green\nproperty uchar blue\n\
             element face {}\n\
             property list uchar int vertex_indices\n\
             end_header\n",
            vertices.len(),
            triangles.len()
        );
        for &point in vertices {
            let [red, green, blue] = viewing.srgb_of_point(point, self.space);
            text += &format!("{:.4} {:.4} {:.4} {red} {green} {blue}\n", point[1], point[2], point[0]);
        }
        text.extend(triangles.iter().map(|[a, b, c]| format!("3 {a} {b} {c}\n")));
        text
    }

    /// The boundary in CIELAB, thinned out and meshed anew about Argyll's centre.
    fn argyll_mesh(&self, viewing: &Viewing) -> Result<Mesh> {
        let in_lab = |&point: &Point| viewing.point(viewing.xyz_of_point(point, self.space), Space::Lab);
        let whole = Solid::new(Mesh {
            vertices: self.boundary.mesh.vertices.iter().map(in_lab).collect(),
            ..self.boundary.mesh.clone()
        });
        ensure!(
            whole.contains(ARGYLL_CENTRE),
            "Argyll needs mid-grey (L* 50) inside a gamut, and these inks do not reach it; \
             write .ply instead"
        );
        let candidates: Vec<Candidate> =
            whole.mesh().vertices.iter().map(|&point| Candidate { point, on_boundary: true }).collect();
        let (_, mut mesh) = thin_out(&candidates, &Frame::at(ARGYLL_CENTRE), Vec::new(), GAM_VERTICES)
            .ok_or_else(|| Error::input("the gamut is flat"))?;
        mesh.compact();
        Ok(mesh)
    }
}

fn gam_text(mesh: &Mesh, description: &str) -> String {
    let vertices = mesh.vertices.iter().enumerate().map(|(index, lab)| {
        let [l, a, b] = lab.map(|value| real(value, 5));
        vec![index.to_string(), l, a, b]
    });
    // Argyll winds its triangles the other way.
    let triangles =
        mesh.triangles.iter().map(|&[a, b, c]| [a, c, b].map(|corner| corner.to_string()).to_vec());
    [
        "GAMUT\n".into(),
        keyword("DESCRIPTOR", description),
        keyword("ORIGINATOR", ORIGINATOR),
        keyword("CREATED", &timestamp()),
        own_keyword("COLOR_REP", "LAB"),
        own_keyword("GAMUT_CENTER", "50.0 0.0 0.0"),
        table(&["VERTEX_NO", "LAB_L", "LAB_A", "LAB_B"], vertices),
        table(&["VERTEX_0", "VERTEX_1", "VERTEX_2"], triangles),
    ]
    .concat()
}

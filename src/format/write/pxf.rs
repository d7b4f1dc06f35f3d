//! i1Profiler's patch set: CxF3 with CMYK and up to four more inks. Its structure is that of i1Profiler's own
//! measurement files and of others' accounts of its patch sets. It is untried in i1Profiler.

use super::cxf::spot_colour;
use super::exact_name::exact_name;
use super::provenance::{AMOUNT_DECIMALS, ORIGINATOR, patch_description, timestamp};
use crate::error::{Result, bail, ensure};
use crate::format::read::ARGYLL_INKS;
use crate::model::{PROCESS_INKS, process_inks};
use crate::study::{Patch, PatchList};
use crate::wording::{markup, trimmed};

const MOST_INKS: usize = 8;

/// The inks in i1Profiler's order, by their places in the set.
struct Channels<'a> {
    list: &'a PatchList,
    process: [usize; PROCESS_INKS],
    others: Vec<usize>,
}

impl Channels<'_> {
    fn object(&self, patch: &Patch, created: &str) -> String {
        let id = &patch.name;
        let element = if self.others.is_empty() { "ColorCMYK" } else { "ColorCMYKPlusN" };
        let mut amounts = String::new();
        for (typical, ink) in ARGYLL_INKS.iter().zip(self.process) {
            let percent = trimmed(patch.amounts[ink], AMOUNT_DECIMALS);
            amounts += &format!("            <{name}>{percent}</{name}>\n", name = typical.name);
        }
        amounts.extend(self.others.iter().map(|&ink| spot_colour(&self.list.inks[ink], patch.amounts[ink])));
        with_prefix(&format!(
            r#"      <Object ObjectType="Target" Name="Target{id}" Id="c{id}">
        <CreationDate>{created}</CreationDate>
        <DeviceColorValues>
          <{element} ColorSpecification="Unknown">
{amounts}          </{element}>
        </DeviceColorValues>
      </Object>
"#
        ))
    }

    /// The four process inks have no names of their own in the format.
    fn name_tags(&self) -> String {
        let tag = |(number, ink): (usize, usize)| {
            let (name, value) = exact_name(number, &self.list.inks[ink]);
            format!("    <cc:Tag Name=\"{name}\" Value=\"{value}\"/>\n")
        };
        (1..).zip(self.process).map(tag).collect()
    }

    /// i1Profiler's own account of the inks and of their limit.
    fn settings(&self) -> String {
        let inks = self.list.inks.len();
        let space =
            if self.others.is_empty() { "CMYK".into() } else { format!("CMYK + {}", self.others.len()) };
        let limit = trimmed(self.list.basis.limits.ink_limit.unwrap_or(100.0 * inks as f64), 0);
        let plus_colour = |(number, &ink): (usize, &usize)| {
            let name = markup(&self.list.inks[ink].replace('|', "/"));
            let lab = self.list.solids[ink].0.map(|value| trimmed(value, 2)).join("|");
            format!(" PLUS_{number}_COLOR=\"{name}|{lab}|1|2|50|50|{number}\"")
        };
        let colours: String = (1..).zip(&self.others).map(plus_colour).collect();
        let count = self.list.patches.len();
        // Its number for a space of so many inks; known for four and for seven.
        let code = 2 * inks + 1;
        format!(
            r#"      <xrp:CustomAttributes ColorSpace="{space}" TestChartType="{space}" InkLimit="{limit}"{colours}
        numberCorePatches="{count}" numberImagePatches="0" numberSpotPatches="0"/>
      <ProfileSettings DeviceType="Printer">
        <InkLimiting><InkLimit>{limit}</InkLimit><ColorSpace>{code}</ColorSpace></InkLimiting>
        <ProfileInkColorSpace>{code}</ProfileInkColorSpace>
      </ProfileSettings>
"#
        )
    }
}

/// i1Profiler gives every element of CxF a prefix. Escaped text has no `<`.
fn with_prefix(elements: &str) -> String {
    elements.replace('<', "<cc:").replace("<cc:/", "</cc:")
}

pub(super) fn patch_list(list: &PatchList) -> Result<String> {
    let inks = list.inks.len();
    ensure!(inks <= MOST_INKS, "{inks} inks are past i1Profiler's limit of {MOST_INKS}; write CGATS instead");
    ensure!(
        list.patches.iter().all(|patch| patch.background.is_none()),
        "a .pxf cannot say which patches lie over black; write CSV or CGATS instead"
    );
    let Some(process) = process_inks(&list.inks, &list.solids) else {
        bail!(
            "a .pxf needs a cyan, a magenta, a yellow and a black, by name or by colour; write CGATS instead"
        );
    };
    let channels =
        Channels { list, process, others: (0..inks).filter(|ink| !process.contains(ink)).collect() };
    let created = timestamp();
    let objects: String = list.patches.iter().map(|patch| channels.object(patch, &created)).collect();
    let (description, tags, settings) =
        (markup(&patch_description(list)), channels.name_tags(), channels.settings());
    Ok(format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<cc:CxF xmlns:cc="http://colorexchangeformat.com/CxF3-core">
  <cc:FileInformation>
    <cc:Creator>{ORIGINATOR}</cc:Creator>
    <cc:CreationDate>{created}</cc:CreationDate>
    <cc:Description>{description}</cc:Description>
{tags}  </cc:FileInformation>
  <cc:Resources>
    <cc:ObjectCollection>
{objects}    </cc:ObjectCollection>
    <cc:ColorSpecificationCollection>
      <cc:ColorSpecification Id="Unknown">
        <cc:MeasurementSpec>
          <cc:MeasurementType>Colorimetric_Reflectance</cc:MeasurementType>
          <cc:GeometryChoice><cc:UnknownGeometry>Target</cc:UnknownGeometry></cc:GeometryChoice>
        </cc:MeasurementSpec>
      </cc:ColorSpecification>
    </cc:ColorSpecificationCollection>
  </cc:Resources>
  <cc:CustomResources>
    <xrp:Prism xmlns:xrp="http://www.xrite.com/products/prism" release="2.0">
{settings}    </xrp:Prism>
  </cc:CustomResources>
</cc:CxF>
"#
    ))
}

//! The pieces of HTML that the page is made of. Users' text passes through `markup` here.

use crate::wording::markup;
use base64::Engine;

pub(super) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The address of a picture that is within the page.
pub(super) fn embedded_png(png: &[u8]) -> String {
    format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(png))
}

pub(super) fn text_cell(content: &str) -> String {
    format!("<td>{}</td>", markup(content))
}

pub(super) fn number_cell(content: &str) -> String {
    format!(r#"<td class="number">{}</td>"#, markup(content))
}

pub(super) fn swatch_cell(srgb: [u8; 3], content: &str) -> String {
    format!(
        r#"<td style="white-space:nowrap"><span class="swatch" style="background:{}"></span>{}</td>"#,
        hex(srgb),
        markup(content)
    )
}

pub(super) fn bar_cell(width_em: f64) -> String {
    format!(r#"<td><span class="share" style="width:{width_em:.1}em"></span></td>"#)
}

pub(super) fn paragraph(class: &str, content: &str) -> String {
    format!("<p class=\"{class}\">{}</p>\n", markup(content))
}

/// A heading that starts with `>` stands over numbers.
pub(super) fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let heading_cell = |heading: &&str| match heading.strip_prefix('>') {
        Some(name) => format!(r#"<th class="number">{}</th>"#, markup(name)),
        None => format!("<th>{}</th>", markup(heading)),
    };
    let head: String = headings.iter().map(heading_cell).collect();
    let rows: String = rows.into_iter().map(|cells| format!("<tr>{}</tr>\n", cells.concat())).collect();
    format!("<table><thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody></table>\n")
}

pub(super) fn facts(facts: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let rows: String = facts
        .into_iter()
        .map(|(label, value)| format!("<tr><th>{label}</th>{}</tr>\n", text_cell(&value)))
        .collect();
    format!("<table><tbody>\n{rows}</tbody></table>\n")
}

pub(super) fn figure(caption: &str, svg: &str) -> String {
    format!("<figure><figcaption>{}</figcaption>{svg}</figure>\n", markup(caption))
}

pub(super) fn section(title: &str, parts: &[String]) -> String {
    format!("<section class=\"whole\"><h2>{}</h2>\n{}</section>\n", markup(title), parts.concat())
}

/// The whole file, with `name` in its title and as its heading.
pub(super) fn document(name: &str, parts: &[String]) -> String {
    let name = markup(name);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{name}: gamut report</title>\n<style>\n{}</style>\n</head>\n\
         <body>\n<h1>{name}</h1>\n{}</body>\n</html>\n",
        include_str!("style.css"),
        parts.concat()
    )
}

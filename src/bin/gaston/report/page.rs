//! Writes the page. It can be read without its script, which only sorts and filters.

use std::io::{self, BufWriter, Write};

use gaston::{Class, Kind, Outcome, Summary};

use super::svg::Plain;
use super::{Entry, Report, drawing};
use crate::values::counted;

/// The page may load nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// What the page calls things, each in the singular.
struct Words {
    graph: &'static str,
    pattern: &'static str,
    vertex: &'static str,
    edge: &'static str,
}

const MOLECULES: Words = Words { graph: "molecule", pattern: "fragment", vertex: "atom", edge: "bond" };
const GRAPHS: Words = Words { graph: "graph", pattern: "pattern", vertex: "vertex", edge: "edge" };

impl Report<'_> {
    pub fn write(&self, summary: &Summary, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        writeln!(
            out,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>"#,
            title = Plain(&self.captions.input),
            style = include_str!("page.css"),
        )?;
        self.write_header(summary, &mut out)?;
        self.write_controls(&mut out)?;
        writeln!(out, "<main>")?;
        self.top.values().enumerate().try_for_each(|(rank, entry)| self.write_card(rank, entry, &mut out))?;
        writeln!(out, "</main>\n<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))?;
        out.flush()
    }

    fn words(&self) -> Words {
        if self.database.holds_molecules() { MOLECULES } else { GRAPHS }
    }

    fn write_header(&self, summary: &Summary, out: &mut impl Write) -> io::Result<()> {
        let Words { graph, pattern, .. } = self.words();
        writeln!(out, "<header>\n<h1>{}</h1>", Plain(&self.captions.input))?;
        let (found, support) = (counted(self.seen, pattern), summary.min_support());
        if let Some((classes, names)) = self.options.classes.as_ref().zip(self.captions.classes.as_ref()) {
            let [focus, complement] = [Class::Focus, Class::Complement].map(|wanted| {
                counted(classes.iter().filter(|&&class| class == wanted).count() as u64, graph)
            });
            let [a, b] = names.each_ref().map(|name| Plain(name));
            writeln!(out, "<p>{found} in at least {support} of the focus, the {focus} {a}.")?;
            writeln!(out, "The complement is the {complement} {b}.</p>")?;
        } else {
            writeln!(
                out,
                "<p>{found} in at least {support} of {}.</p>",
                counted(self.database.len() as u64, graph)
            )?;
        }
        let skipped = self.database.skipped().len() as u64;
        let notices = [
            (summary.outcome() != Outcome::Complete)
                .then(|| "the result is incomplete: a limit cut it short".into()),
            self.omission(),
            (skipped > 0).then(|| format!("the input has {}, left out", counted(skipped, "bad record"))),
        ];
        for notice in notices.into_iter().flatten() {
            writeln!(out, r#"<p class="notice">{}{}.</p>"#, notice[..1].to_uppercase(), &notice[1..])?;
        }
        writeln!(out, "</header>")
    }

    fn write_controls(&self, out: &mut impl Write) -> io::Result<()> {
        let best = format!("Rank by {}", self.order());
        let mut orders = vec![
            ("+rank", &*best),
            ("-support", "Highest support"),
            ("+support", "Lowest support"),
            ("-vertices", "Largest"),
            ("+vertices", "Smallest"),
            ("+id", "Id"),
        ];
        let mut complement = "";
        if self.options.classes.is_some() {
            orders.extend([
                ("+p", "Lowest p-value"),
                ("-difference", "Highest difference"),
                ("+complement", "Lowest complement"),
            ]);
            complement =
                r#"<label>Most in complement <input name="complement" type="number" min="0"></label>"#;
        }
        let kinds = [("", "All"), ("path", "Paths"), ("tree", "Trees"), ("cyclic", "Cyclic")];
        let options = |choices: &[(&str, &str)]| -> String {
            choices
                .iter()
                .map(|(value, text)| format!(r#"<option value="{value}">{text}</option>"#))
                .collect()
        };
        writeln!(
            out,
            r#"<form hidden autocomplete="off">
<label>Sort <select name="sort">{}</select></label>
<label>Kind <select name="kind">{}</select></label>
<label>Least support <input name="support" type="number" min="0"></label>{complement}
<label>Fewest {} <input name="vertices" type="number" min="0"></label>
<label>Text <input name="search" type="search" size="12"></label>
<output name="shown"></output>
</form>"#,
            options(&orders),
            options(&kinds),
            if self.database.holds_molecules() { "atoms" } else { "vertices" },
        )
    }

    fn write_card(&self, rank: usize, entry: &Entry, out: &mut impl Write) -> io::Result<()> {
        let (Entry { id, support, labels, edges, .. }, words) = (entry, self.words());
        let kind = match entry.kind {
            Kind::Path => "path",
            Kind::Tree => "tree",
            Kind::Cyclic => "cyclic",
        };
        let vertices = labels.len() as u64;
        write!(out, r#"<article data-rank="{rank}" data-id="{id}" data-support="{support}" "#)?;
        write!(out, r#"data-vertices="{vertices}" data-kind="{kind}""#)?;
        if let Some(contrast) = entry.contrast {
            let (complement, p) = (contrast.complement_support(), contrast.p_value());
            let difference = contrast.focus_share() - contrast.complement_share();
            write!(out, r#" data-complement="{complement}" data-p="{p:e}" data-difference="{difference}""#)?;
        }
        let picture = drawing::draw(self.database, labels, edges);
        write!(out, "><figure>{}</figure>", picture.as_deref().unwrap_or("Too large to draw"))?;
        if let Some(contrast) = entry.contrast {
            write_support("Focus", *support, contrast.focus_share(), out)?;
            write_support("Complement", contrast.complement_support(), contrast.complement_share(), out)?;
            match contrast.p_value() {
                ..1e-300 => write!(out, r#"<p class="size">p &lt; 1e-300</p>"#),
                p @ ..0.001 => write!(out, r#"<p class="size">p = {p:.1e}</p>"#),
                p => write!(out, r#"<p class="size">p = {p:.3}</p>"#),
            }?;
        } else {
            write_support("Support", *support, f64::from(*support) / self.database.len() as f64, out)?;
        }
        if let Some((smiles, _)) = &entry.notations {
            write!(out, r#"<p><code class="smiles">{}</code></p>"#, Plain(smiles))?;
        }
        let size = [counted(vertices, words.vertex), counted(edges.len() as u64, words.edge)].join(", ");
        if entry.notations.is_none() && entry.graphs.is_empty() {
            return writeln!(out, r#"<p class="size">Id {id}, {size}</p></article>"#);
        }
        write!(out, "<details><summary>Id {id}, {size}</summary>")?;
        if let Some((_, smarts)) = &entry.notations {
            write!(out, r#"<p>SMARTS <code class="smarts">{}</code></p>"#, Plain(smarts))?;
        }
        if !entry.graphs.is_empty() {
            let name = |&graph: &u32| match self.database.name(graph as usize) {
                Some(name) => Plain(name).to_string(),
                None => self.database.record_number(graph as usize).to_string(),
            };
            let names: Vec<_> = entry.graphs.iter().map(name).collect();
            write!(out, r#"<p>In <span class="graphs">{}</span>"#, names.join(", "))?;
            match entry.unlisted {
                0 => write!(out, "</p>"),
                more => write!(out, " and {more} more</p>"),
            }?;
        }
        writeln!(out, "</details></article>")
    }
}

/// A line with a count, its share, and a bar of that length.
fn write_support(class: &str, support: u32, share: f64, out: &mut impl Write) -> io::Result<()> {
    let percent = 100.0 * share;
    // A share above zero shows a digit that is not.
    let digits = if support == 0 { 1 } else { (-percent.log10()).ceil().max(1.0) as usize };
    write!(out, r#"<p class="support" style="--share:{percent:.1}%"><span>{class}</span> "#)?;
    write!(out, "<span><b>{support}</b> ({percent:.digits$}%)</span></p>")
}

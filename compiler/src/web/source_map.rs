//! Source maps (version 3) for Wasm, where the code is one line and a byte offset is a column.

use std::collections::HashMap;

use wasm_encoder::{CustomSection, Encode, Section};

use super::url;
use crate::json::quote_for_script;
use crate::session::{SourceMap, Span};

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// `places` gives the offset in the module at which the code for each span starts.
pub fn encode(places: &[(u32, Option<Span>)], sources: &SourceMap) -> String {
    let mut places = places.to_vec();
    places.sort_by_key(|&(offset, _)| offset);
    places.dedup_by_key(|&mut (_, span)| span);
    let mut files = Vec::new();
    let mut file_indices = HashMap::new();
    let mut previous = [0; 4];
    let mut segments = Vec::new();
    for (offset, span) in places {
        // An offset alone says that the code from there on has no source.
        let mut fields = vec![i64::from(offset)];
        if let Some(span) = span {
            let file = *file_indices.entry(span.file).or_insert_with(|| {
                files.push(span.file);
                files.len() - 1
            });
            fields.extend([
                file as i64,
                i64::from(sources.start(span).line) - 1,
                utf16_column(sources, span) as i64,
            ]);
        }
        let mut segment = String::new();
        for (field, before) in fields.into_iter().zip(&mut previous) {
            push_quantity(&mut segment, field - std::mem::replace(before, field));
        }
        segments.push(segment);
    }
    let names: Vec<String> = files
        .iter()
        .map(|&file| quote_for_script(&url::from_path(sources.name(file).as_bytes())))
        .collect();
    let texts: Vec<String> = files
        .iter()
        .map(|&file| quote_for_script(sources.text(file)))
        .collect();
    format!(
        "{{\"version\":3,\"sources\":[{}],\"sourcesContent\":[{}],\"names\":[],\"mappings\":\"{}\"}}\n",
        names.join(","),
        texts.join(","),
        segments.join(",")
    )
}

/// The column at which `span` starts, as JavaScript counts: from 0, in UTF-16 units.
fn utf16_column(sources: &SourceMap, span: Span) -> usize {
    let before = sources.text(span.file).get(..span.start as usize);
    let line = before.and_then(|text| text.rsplit('\n').next());
    line.unwrap_or_default().encode_utf16().count()
}

/// Writes a base 64 VLQ: the sign in the lowest bit, then five bits to a digit, with a sixth that
/// says that more follow.
fn push_quantity(text: &mut String, number: i64) {
    let mut rest = (number.unsigned_abs() << 1) | u64::from(number < 0);
    while rest >= 32 {
        text.push(BASE64[(32 | rest & 31) as usize].into());
        rest >>= 5;
    }
    text.push(BASE64[rest as usize].into());
}

/// Adds the custom section by which a browser finds the map. At the end, it moves no code.
pub fn link(wasm: &mut Vec<u8>, url: &str) {
    let mut data = Vec::new();
    url.encode(&mut data);
    let section = CustomSection {
        name: "sourceMappingURL".into(),
        data: data.into(),
    };
    section.append_to(wasm);
}

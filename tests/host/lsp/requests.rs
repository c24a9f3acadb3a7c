//! Each feature in the protocol's terms. `compiler/tests/front_end/analysis` has the hard cases.

use serde_json::json;

use super::client::{Client, range};

const LIBRARY: &str = "(define-library (shapes)
  (export area)
  (import (scheme base))
  (begin
    ;; The area of a rectangle.
    (define (area width height) (* width height))))";
const MAIN: &str = "(import (scheme base) (shapes))\n(area 1 2)";

#[test]
fn an_imported_librarys_buffer_counts_until_it_is_closed() {
    let mut client = Client::start(&[("shapes.sld", LIBRARY)]);
    assert_eq!(client.complaint("main.scm", MAIN), "");
    client.open("shapes.sld", &LIBRARY.replace("(* width height)", "(if)"));
    let error = &client.diagnostics("main.scm")[0];
    assert_eq!(error["range"], range(0, 22, 30));
    assert_eq!(
        error["relatedInformation"][0]["location"]["range"],
        range(5, 32, 36)
    );
    let closed = json!({"textDocument": {"uri": client.uri("shapes.sld")}});
    client.notify("textDocument/didClose", closed);
    assert_eq!(client.diagnostics("main.scm"), json!([]));
    client.desk.write("shapes.sld", format!("\n{LIBRARY}"));
    assert_eq!(
        client.ask("definition", "main.scm", 1, 1)["range"],
        range(6, 13, 17)
    );
}

#[test]
fn an_included_file_is_seen_as_part_of_its_library() {
    let library =
        "(define-library (l) (import (scheme base)) (begin (define x 1)) (include \"l/body.scm\"))";
    let mut client = Client::start(&[("l.sld", library), ("l/body.scm", "")]);
    let complaint = client.complaint("l/body.scm", "(display x)");
    assert_eq!(
        complaint,
        "`display` is not defined\nTo use it, import (scheme write)."
    );
}

#[test]
fn typing_is_helped_in_an_unfinished_form() {
    let mut client = Client::launch(&[("shapes.sld", LIBRARY)], &[]);
    client.initialize(json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    client.open(
        "main.scm",
        "(import (scheme base) (shapes))\n(car (area 1 are",
    );
    assert_eq!(
        client.ask("hover", "main.scm", 1, 7)["contents"]["value"],
        "```scheme\n(area width height)\n```\n\nThe area of a rectangle."
    );
    let standard = client.ask("hover", "main.scm", 1, 2).to_string();
    assert!(
        standard.contains("(car pair)") && standard.contains("(scheme base)"),
        "{standard}"
    );
    let item = &client.ask("completion", "main.scm", 1, 16)["items"][0];
    assert_eq!(
        item["textEdit"],
        json!({"range": range(1, 13, 16), "newText": "area"})
    );
    assert_eq!(item["detail"], "(area width height)");
    let help = client.ask("signatureHelp", "main.scm", 1, 13);
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "height");
}

#[test]
fn completion_follows_each_letter() {
    let mut client = Client::start(&[]);
    client.complaint("a.scm", "(define (f zqa zqb) (car zq))");
    client.change(
        "a.scm",
        1,
        json!([{"range": range(0, 27, 27), "text": "b"}]),
    );
    let items = client.ask("completion", "a.scm", 0, 28)["items"].take();
    assert_eq!(items.as_array().unwrap().len(), 1);
    let edit = json!({"range": range(0, 25, 28), "newText": "zqb"});
    assert_eq!(items[0]["textEdit"], edit);
}

#[test]
fn one_can_get_about() {
    let mut client = Client::start(&[("shapes.sld", LIBRARY), ("bin/main.scm", MAIN)]);
    client.open("shapes.sld", LIBRARY);
    let mut params = client.at("shapes.sld", 5, 13);
    params["context"] = json!({"includeDeclaration": false});
    let expected = json!([
        {"uri": client.uri("bin/main.scm"), "range": range(1, 1, 5)},
        {"uri": client.uri("shapes.sld"), "range": range(1, 10, 14)},
    ]);
    assert_eq!(client.result("textDocument/references", params), expected);
    let symbols = client.ask("documentSymbol", "shapes.sld", 0, 0);
    assert_eq!(symbols[1]["name"], "area");
    assert_eq!(symbols[1]["containerName"], "(shapes)");

    client.open("a.scm", "(string-map char-upcase \"a\")");
    let found = client.ask("definition", "a.scm", 0, 1);
    let path = found["uri"]
        .as_str()
        .unwrap()
        .strip_prefix("file://")
        .unwrap();
    let text = std::fs::read_to_string(path).unwrap();
    let line = text
        .lines()
        .nth(found["range"]["start"]["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().contains("string-map"), "{line:?}");
    client.result("shutdown", json!(null));
    assert!(!std::path::Path::new(path).exists());
}

#[test]
fn renaming_sees_through_procedural_macros() {
    let mut client = Client::start(&[]);
    let source = "(define (f) 1)
(define-syntax m (lambda (x) (syntax-case x () ((_ a) #'(let ((t (f))) (+ t a))))))
(let ((f 2)) (m f))
(define (g) 2)
(define-macro (n) '(g))
(n)";
    client.open("a.scm", source);
    let mut rename = |line| {
        let mut params = client.at("a.scm", line, 9);
        params["newName"] = "new".into();
        client.request("textDocument/rename", params)
    };
    let refusal = rename(3)["error"].take();
    assert_eq!(refusal["code"], -32803);
    assert!(
        refusal["message"].as_str().unwrap().contains("a.scm:6"),
        "{refusal}"
    );
    let changes = rename(0)["result"]["changes"].take();
    let edit = |range| json!({"range": range, "newText": "new"});
    assert_eq!(
        changes[client.uri("a.scm")],
        json!([edit(range(0, 9, 10)), edit(range(1, 66, 67))])
    );
}

#[test]
fn edits_keep_the_documents_line_ends() {
    let mut client = Client::start(&[("shapes.sld", LIBRARY)]);
    client.open("a.scm", "(import\r\n (scheme base))\r\n(area\r\n1\r\n2)");
    let document = json!({"uri": client.uri("a.scm")});
    let params =
        json!({"textDocument": document, "range": range(2, 2, 2), "context": {"diagnostics": []}});
    let fix = &client.result("textDocument/codeAction", params)[0];
    assert_eq!(fix["title"], "Import (shapes)");
    let edit = json!({"range": range(1, 14, 14), "newText": "\r\n (shapes)"});
    assert_eq!(fix["edit"]["changes"][client.uri("a.scm")], json!([edit]));

    let options = json!({"tabSize": 8, "insertSpaces": true});
    let params = json!({"textDocument": document, "range": range(3, 0, 1), "options": options});
    let edits = client.result("textDocument/rangeFormatting", params.clone());
    assert_eq!(edits, json!([{"range": range(3, 0, 0), "newText": " "}]));
    client.change("a.scm", 1, json!([{"text": "\n(car\n1"}]));
    let refusal = client.request("textDocument/formatting", params)["error"]["message"].take();
    assert_eq!(
        refusal,
        "line 2: this parenthesis is never closed, so nothing is formatted"
    );
}

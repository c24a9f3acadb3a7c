//! The protocol's own rules, and what the server must outlive.

use serde_json::{Value, json};

use super::client::{Client, framed, range};

const SPIN: &str = "(define-macro (spin) (let loop () (loop)))\n(spin)";

#[test]
fn the_life_cycle_is_kept() {
    let mut client = Client::launch(&[], &[]);
    let code =
        |client: &mut Client, method| client.request(method, json!({}))["error"]["code"].take();
    assert_eq!(code(&mut client, "textDocument/hover"), -32002);
    client.initialize(json!({}));
    assert_eq!(code(&mut client, "initialize"), -32600);
    assert_eq!(code(&mut client, "$/unknown"), -32601);
    assert_eq!(code(&mut client, "textDocument/hover"), -32602);
    assert_eq!(client.result("shutdown", Value::Null), Value::Null);
    assert_eq!(code(&mut client, "textDocument/hover"), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().code(), Some(0));
}

#[test]
fn ending_without_shutdown_is_a_failure() {
    let mut told = Client::start(&[]);
    told.notify("exit", Value::Null);
    assert_eq!(told.server.wait().code(), Some(1));
    let mut abandoned = Client::start(&[]);
    abandoned.server.0.stdin.take();
    assert_eq!(abandoned.server.wait().code(), Some(1));
}

#[test]
fn columns_count_the_agreed_units() {
    for (offered, chosen, width) in [
        (json!(null), "utf-16", 3),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 6),
        (json!(["utf-32"]), "utf-32", 2),
    ] {
        let mut client = Client::launch(&[], &[]);
        let capabilities = client.initialize(json!({"general": {"positionEncodings": offered}}));
        assert_eq!(capabilities["positionEncoding"], chosen);
        client.open("a.scm", "\"é𐐀\" (define x 1)\n\"é𐐀\" x");
        let found = client.ask("definition", "a.scm", 1, width + 3);
        assert_eq!(found["range"], range(0, width + 11, width + 12));
        client.change(
            "a.scm",
            1,
            json!([{"range": range(1, width + 3, width + 4), "text": "yy"}]),
        );
        let warning = client.wait_for(|message| message["params"]["version"] == 1);
        assert_eq!(
            warning["params"]["diagnostics"][0]["range"],
            range(1, width + 3, width + 5)
        );
    }
}

#[test]
fn changes_apply_in_order_whatever_the_line_ends() {
    let mut client = Client::start(&[]);
    client.open(
        "a.scm",
        "\u{FEFF}(define a 1)\r\n(define b 2)\r(define c 3)\n",
    );
    assert_eq!(
        client.ask("definition", "a.scm", 0, 9)["range"],
        range(0, 9, 10)
    );
    let changes = json!([
        {"range": range(0, 99, 99), "text": "\r\n(define d 4)"},
        {"range": range(2, 8, 9), "text": "bb"},
        {"range": range(99, 0, 0), "text": "bb c"},
    ]);
    client.change("a.scm", 1, changes);
    assert_eq!(
        client.ask("definition", "a.scm", 4, 0)["range"],
        range(2, 8, 10)
    );
    assert_eq!(
        client.ask("definition", "a.scm", 4, 99)["range"],
        range(3, 8, 9)
    );
    client.change("a.scm", 2, json!([{"text": "(define z 1) z"}]));
    assert_eq!(
        client.ask("definition", "a.scm", 0, 13)["range"],
        range(0, 8, 9)
    );
}

#[test]
fn uris_are_decoded_and_encoded() {
    let library = "(define-library (l) (export f) (import (scheme base)) (begin (define f 1)))";
    let mut client = Client::start(&[("é #1/l.sld", library)]);
    let name = "%c3%a9%20%231/a.scm";
    assert_eq!(client.complaint(name, "(import (l)) f"), "");
    let found = client.ask("definition", name, 0, 13);
    assert_eq!(found["uri"], client.uri("%C3%A9%20%231/l.sld"));

    let item = json!({"uri": "untitled:1", "languageId": "scheme", "version": 0, "text": "(if)"});
    client.notify("textDocument/didOpen", json!({"textDocument": item}));
    let published = client.wait_for(|message| message["params"]["uri"] == "untitled:1");
    assert_eq!(
        published["params"]["diagnostics"][0]["range"],
        range(0, 0, 4)
    );
}

#[test]
fn an_endless_macro_is_stopped_and_a_waiting_request_can_be_cancelled() {
    let mut client = Client::launch(&[], &["--timeout", "1"]);
    client.initialize(json!({}));
    client.open("a.scm", SPIN);
    let hover =
        |id| json!({"id": id, "method": "textDocument/hover", "params": client.at("a.scm", 0, 2)});
    let cancel = json!({"method": "$/cancelRequest", "params": {"id": "second"}});
    // The first request takes the whole time limit, and the others arrive with it.
    let messages = [hover("first"), hover("second"), cancel];
    client.write(
        &messages
            .map(|it| framed(it.to_string().as_bytes()))
            .concat(),
    );
    assert_eq!(
        client.wait_for(|it| it["id"] == "second")["error"]["code"],
        -32800
    );
    let diagnostics = client.diagnostics("a.scm").to_string();
    assert!(diagnostics.contains("ran out of time"), "{diagnostics}");
    assert_eq!(client.complaint("b.scm", "(define x 1)"), "");
}

#[test]
fn macros_run_in_the_sandbox() {
    let mut client = Client::start(&[("data.txt", "inside")]);
    let outside = client.desk.home().join("outside.txt");
    std::fs::write(&outside, "(error \"it was read\")").unwrap();
    let mut complaint = |name, body: &str| {
        client.complaint(
            name,
            &format!("(import (scheme base) (schwa prelude))\n(define-macro (m) {body})\n(m)"),
        )
    };
    let noisy =
        "(display \"noise\") (read-char) (or (get-environment-variable \"SECRET\") 'no-variable)";
    assert!(complaint("a.scm", noisy).starts_with("`no-variable` is not defined"));
    let refusal = complaint("b.scm", "(open-output-file \"made.txt\")");
    assert!(refusal.contains("the macro `m` failed"), "{refusal}");
    let refusal = complaint("c.scm", "(read (open-input-file \"data.txt\"))");
    assert!(refusal.contains("the macro `m` failed"), "{refusal}");
    let refusal = complaint("d.scm", &format!("(load {outside:?})"));
    assert!(
        refusal.contains("failed") && !refusal.contains("it was read"),
        "{refusal}"
    );
    assert!(complaint("e.scm", "(exit 3)").contains("exit"));
    assert!(!client.desk.path("made.txt").exists());
}

#[test]
fn bad_messages_and_sources_are_outlived() {
    let mut client = Client::start(&[]);
    client.write(&framed(b"{nonsense"));
    assert_eq!(
        client.wait_for(|it| it["error"].is_object())["error"]["code"],
        -32700
    );
    client.write(&framed(b"[]"));
    assert_eq!(
        client.wait_for(|it| it["error"].is_object())["error"]["code"],
        -32600
    );
    client.notify("textDocument/didOpen", json!(1));
    client.change("never-opened.scm", 1, json!([]));

    let item = json!({"uri": client.uri("latin.scm"), "languageId": "", "version": 0, "text": "\"?\" (if)"});
    let message = json!({"method": "textDocument/didOpen", "params": {"textDocument": item}});
    let as_latin = |byte| if byte == b'?' { 0xE9 } else { byte };
    client.write(&framed(&Vec::from_iter(
        message.to_string().bytes().map(as_latin),
    )));
    assert_eq!(client.diagnostics("latin.scm")[0]["range"], range(0, 4, 8));

    client.desk.make_fifo("pipe.scm");
    let growing = "(define-syntax m (syntax-rules () ((_ x) (list (m x))))) (m 1)";
    for (name, text, expected) in [
        ("deep.scm", &*"(".repeat(100_000), "never closed"),
        ("binary.scm", "\0\u{1}\u{2}", "binary file"),
        ("growing.scm", growing, "nests code"),
        ("piped.scm", "(include \"pipe.scm\")", "not a plain file"),
    ] {
        let complaint = client.complaint(name, text);
        assert!(complaint.contains(expected), "{complaint}");
        for feature in [
            "hover",
            "completion",
            "signatureHelp",
            "definition",
            "documentSymbol",
        ] {
            client.ask(feature, name, 0, 200_000);
        }
    }
}

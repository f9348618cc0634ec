//! Files that were put together from parts in different encodings.

use numcert_checker::{Claims, SyntaxError, decode_text};

const MESSAGE: &str = "the file mixes encodings here, or is in UTF-32; save all of it as UTF-8";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    Utf8,
    Little,
    Big,
    WideLittle,
    WideBig,
}
use Encoding::*;

fn saved(text: &str, encoding: Encoding) -> Vec<u8> {
    match encoding {
        Utf8 => text.into(),
        Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        WideLittle => text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        WideBig => text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    }
}

fn read(parts: &[(&str, Encoding)]) -> Result<Claims, SyntaxError> {
    let bytes: Vec<u8> = parts.iter().flat_map(|&(text, encoding)| saved(text, encoding)).collect();
    Claims::parse(&decode_text(&bytes))
}

#[track_caller]
fn assert_refused(parts: &[(&str, Encoding)]) {
    assert_eq!(read(parts).err().as_ref().map(SyntaxError::message), Some(MESSAGE), "{parts:?}");
}

/// Every text that takes one choice from each list.
fn joined(lists: &[&[&str]]) -> Vec<String> {
    let mut texts = vec![String::new()];
    for list in lists {
        texts = texts.iter().flat_map(|text| list.iter().map(move |choice| format!("{text}{choice}"))).collect();
    }
    texts
}

#[test]
fn an_item_in_another_encoding_is_never_part_of_a_comment() {
    let starts = joined(&[&["", "\u{FEFF}"], &["claim c: 1 < 2"], &["", "\n", " # ok", " // 好", " /* ok"]]);
    let items = [
        "claim d: 2 < 1",
        "claim\u{A0}d:2<1",
        "claim                    d:2<1",
        "claim/**/d:2<1",
        "claim\u{3000}\u{3000}d:2<1",
        "enclose\tv: 1/0 to 1 bit",
        "let pi = 3",
        "solve u in [0, 1]: u = 2",
        "ode y'(t) = 1, y(0) = 0",
    ];
    let additions = joined(&[&["", "\u{FEFF}"], &["", "\n", "\r\n"], &items, &["", "\n"]]);
    for own in [Utf8, Little, Big] {
        for other in [Utf8, Little, Big, WideLittle, WideBig].into_iter().filter(|&other| other != own) {
            for start in &starts {
                for addition in &additions {
                    assert_refused(&[(start, own), (addition, other)]);
                    assert_refused(&[(start, own), (addition, other), (" */\n", own)]);
                }
            }
        }
    }
}

#[test]
fn an_item_that_is_out_of_step_by_one_byte_is_found() {
    for (own, other) in [(Little, Little), (Big, Big), (Big, Little)] {
        assert_refused(&[("claim c: 1 < 2 # ok", own), ("\n", Utf8), ("claim d: 2 < 1", other), ("\n", Utf8)]);
    }
}

#[test]
fn a_line_break_in_another_encoding_does_not_leave_the_next_item_in_a_comment() {
    for own in [Little, Big] {
        for joint in ["\n", "\r\n", "\n\n", " \n", "\n# note\n", "\r\n// note!\r\n"] {
            for item in ["claim d: 2 < 1\n", "\u{FEFF}  claim d: 2 < 1\n"] {
                assert_refused(&[("claim c: 1 < 2 # ok", own), (joint, Utf8), (item, own)]);
            }
        }
    }
}

#[test]
fn utf32_is_named() {
    for text in ["claim c: 1 < 2\n", "\u{FEFF}# note\nclaim c: 1 < 2\n"] {
        assert_refused(&[(text, WideLittle)]);
        assert_refused(&[(text, WideBig)]);
    }
}

#[test]
fn the_error_points_at_the_joint() {
    for (own, other) in [(Little, Utf8), (Big, Utf8), (Little, Big), (Utf8, Big)] {
        let error = read(&[("\u{FEFF}claim c: 1 < 2\r\n# ok", own), ("claim d: 2 < 1", other)]).unwrap_err();
        assert_eq!((error.line(), error.column()), (2, 5), "{own:?} {other:?}");
    }
}

#[test]
fn comments_in_any_script_are_not_taken_for_another_encoding() {
    let comments = [
        "上",
        "以上不是下界，《上》",
        "ગુજરાતી ਪੰਜਾਬੀ ਊਠ हिन्दी ഊ",
        "😊🌊 👩\u{200D}🔬",
        // In one byte order or the other, these hold the bytes of `let` and `ode`.
        "浮点转整数为“转整”，转整…敬⁴，敬⁴ 潤攠",
        "claim是 let上 table整理",
        "上claim d: 2 < 1",
        "以上 claim c",
    ];
    for comment in comments {
        for text in [format!("# {comment}\nclaim c: 1 < 2 // {comment}"), format!("/*{comment}*/claim c: 1 < 2")] {
            for encoding in [Utf8, Little, Big] {
                for mark in ["", "\u{FEFF}"] {
                    let printed = read(&[(mark, encoding), (&text, encoding)]).map(|claims| claims.to_string());
                    assert_eq!(printed.as_deref(), Ok("claim c: 1 < 2\n"), "{text} {encoding:?}");
                }
            }
        }
    }
}

#[test]
fn the_statements_of_a_certificate_are_text_already_and_may_hold_any_comment() {
    let source = "claim c: 1 < 2 /* \u{2028}\u{FFFD} */ # \0 \u{FFFE} 挊慬浩搠 \u{FFFD}";
    assert_eq!(Claims::parse(source).unwrap().to_string(), "claim c: 1 < 2\n");
}

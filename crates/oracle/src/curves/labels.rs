//! The user's own words for the things in a figure.

use numcert_cert_format::syntax::{Body, Expr, Node, Op, Span};
use numcert_checker::{Claims, Statement};

/// A form such as `integral(E, x, a, b)`, as it was written.
pub struct Form {
    pub kind: &'static str,
    pub body: String,
    pub variable: String,
}

fn bodies(statement: &Statement) -> impl Iterator<Item = &Body> {
    let claims = statement.claims();
    claims.closure(&[statement.index()]).into_iter().map(|index| &claims.items()[index].body)
}

fn find(expression: &Expr, span: Span) -> Option<&Node> {
    expression.iter().find_map(|node| match &node.op {
        Op::Binder(..) if node.span == span => Some(node),
        Op::Binder(_, body) => find(body, span),
        _ => None,
    })
}

pub fn form_at(statement: &Statement, span: Span) -> Option<Form> {
    let mut expressions = bodies(statement).flat_map(|body| match body {
        Body::Let { value, .. } | Body::Enclose { value, .. } => vec![value],
        Body::Claim { condition, .. } => {
            condition.links().into_iter().flat_map(|link| [&link.left, &link.right]).collect()
        }
        _ => Vec::new(),
    });
    let Op::Binder(kind, body) = &expressions.find_map(|expression| find(expression, span))?.op else { return None };
    let (claims, body) = (statement.claims(), body.last()?.span);
    let variable = claims.excerpt(Span { start: body.end, end: span.end }).split(',').nth(1)?.trim().into();
    Some(Form { kind, body: claims.excerpt(body), variable })
}

pub fn variables(statement: &Statement) -> Vec<String> {
    let Body::Claim { variables, .. } = &statement.claims().items()[statement.index()].body else { return Vec::new() };
    variables.iter().map(|variable| variable.name.clone()).collect()
}

pub fn first_variable(statement: &Statement) -> Option<String> {
    variables(statement).into_iter().next()
}

/// For each `ode` that the item uses, in order: the name of its time, and those of its components.
pub fn odes(statement: &Statement) -> Vec<(String, Vec<String>)> {
    let claims = statement.claims();
    let names = |index: usize| {
        let Body::Ode(components) = &claims.items()[index].body else { return None };
        let arguments = claims.items()[index].text.split("'(").skip(1).filter_map(|rest| rest.split_once(") ="));
        let time = arguments.map(|(argument, _)| argument).find(|argument| is_fresh_name(argument)).unwrap_or("t");
        Some((time.into(), components.iter().map(|component| format!("{}({time})", component.name)).collect()))
    };
    claims.closure(&[statement.index()]).into_iter().filter_map(names).collect()
}

fn is_fresh_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(char::is_alphanumeric)
        && Claims::parse_expression(text, &[]).is_err()
}

/// For each `solve` that the item uses, in order, the name of its first unknown.
pub fn unknowns(statement: &Statement) -> Vec<String> {
    let first =
        |body: &Body| if let Body::Solve { unknowns, .. } = body { Some(unknowns[0].name.clone()) } else { None };
    bodies(statement).filter_map(first).collect()
}

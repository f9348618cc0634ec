use crate::support::random::Random;
use numcert_cert_format::syntax::{Body, Expr, Op};
use numcert_checker::Claims;

/// An expression as tokens, with brackets only by chance, so that precedence decides its shape.
fn tokens(random: &mut Random, depth: u32) -> Vec<&'static str> {
    let atoms = ["x", "k", "e", "π", "2", ".5", "1E-3", "0x1e", "0x1.8P+3", "3b-5", "0.1f", "1_000"];
    if depth == 0 {
        return vec![random.pick(&atoms)];
    }
    let (a, b) = (tokens(random, depth - 1), tokens(random, depth / 2));
    match random.between(0, 7) {
        0 => [vec![random.pick(&["-", "+", "−"])], a].concat(),
        1 => [vec![random.pick(&["sin", "f", "abs", ""]), "("], a, vec![")"]].concat(),
        2 => [vec!["min", "("], a, vec![","], b, vec![")"]].concat(),
        3 => [vec!["integral", "("], a, vec![",", "x", ",", "-", "inf", ","], b, vec![")"]].concat(),
        _ => [a, vec![random.pick(&["+", "-", "*", "/", "^", "**"])], b].concat(),
    }
}

/// The tree without its positions in the source.
fn shape(expression: &Expr) -> String {
    let node = |node: &numcert_cert_format::syntax::Node| match &node.op {
        Op::Binder(kind, body) => format!("{kind:?}({}) ", shape(body)),
        op => format!("{op:?}/{} ", node.arity),
    };
    expression.iter().map(node).collect()
}

fn last_shape(claims: &Claims) -> String {
    let Body::Claim { condition, .. } = &claims.items().last().unwrap().body else { panic!("not a claim") };
    let links = condition.links();
    links.iter().map(|link| format!("{} {:?} {}", shape(&link.left), link.relation, shape(&link.right))).collect()
}

#[test]
fn printed_statements_parse_back_to_the_same_tree() {
    let mut random = Random::seeded(1);
    for _ in 0..1000 {
        let relation = vec![random.pick(&["<", "<=", "≥", ">", "=="])];
        let all = [tokens(&mut random, 5), relation, tokens(&mut random, 2)].concat();
        let spaced = |token: &&str| format!("{token}{}", random.pick(&[" ", "\n\t", " # note\n", " /* note */ "]));
        let text: String = all.iter().map(spaced).collect();
        let claims = Claims::parse(&format!("let k = 2; let f(y) = y; claim c: forall x: k*f(1) + {text}")).unwrap();
        let printed = claims.to_string();
        let again = Claims::parse(&printed).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(last_shape(&again), last_shape(&claims), "{printed}");
        assert_eq!((again.digest(2), again.to_string()), (claims.digest(2), printed.clone()));
        assert!(printed.is_ascii() && printed.lines().count() == 3, "{printed}");
    }
}

#[test]
fn the_layout_is_canonical_and_unused_definitions_are_left_out() {
    let source = "let unused=1;let p ( x )=1-x ** 2/2 # note\nclaim c:forall x in[-1,1]:abs( p(x) )≤2^ - 1*π";
    let expected = "let p(x) = 1 - x^2/2\nclaim c: forall x in [-1, 1]: abs(p(x)) <= 2^-1*pi\n";
    assert_eq!(Claims::parse(source).unwrap().to_string(), expected);
}

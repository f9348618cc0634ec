use super::forged::{on_singles, on_singles_with};
use crate::support::forge::{PROVED, Verdict};
use numcert_checker::Reason;

fn forked(forks: u32, inequality: &str) -> Verdict {
    on_singles_with([1.5, 2.5], inequality, |piece| piece.pass.forks = forks)
}

#[test]
fn a_branch_is_taken_only_where_its_gap_has_one_sign() {
    assert_eq!(on_singles([1.0, 2.0], "if(x <= 2, x, 1/0) < 3"), PROVED);
    assert_eq!(on_singles([1.0, 2.0], "if(x < 2, x, 0) < 3"), Err(Reason::MayJump));
    assert_eq!(on_singles([1.0, 2.0], "if(x < 1, 0, 1/(x - x)) < 3"), Err(Reason::ZeroDenominator));
    assert_eq!(on_singles([1.0, 2.0], "if(x <= 1, 9, x) < 3"), Err(Reason::MayJump));
}

#[test]
fn a_fork_needs_both_of_its_ways() {
    assert_eq!(forked(1, "if(x < 2, 1, 2) < 3"), PROVED);
    assert_eq!(forked(1, "if(x < 2, 9, 2) < 3"), Err(Reason::Inequality));
    assert_eq!(forked(1, "if(x < 2, 1, 9) < 3"), Err(Reason::Inequality));
    assert_eq!(forked(9, "if(x < 2, 1, 2) < 3"), Err(Reason::Limit("forks")));
}

#[test]
fn two_forks_need_all_four() {
    let both = |values: [i32; 4]| {
        let [a, b, c, d] = values;
        format!("if(x < 2, if(x < 1.75, {a}, {b}), if(x < 2.25, {c}, {d})) < 1")
    };
    assert_eq!(forked(2, &both([0; 4])), PROVED);
    assert_eq!(forked(1, &both([0; 4])), Err(Reason::MayJump));
    for way in 0..4 {
        let values = [0, 1, 2, 3].map(|each| i32::from(each == way));
        assert_eq!(forked(2, &both(values)), Err(Reason::Inequality));
    }
}

#[test]
fn a_floor_forks_only_between_neighbours() {
    assert_eq!(forked(1, "abs(floor(x) - 3/2) >= 1/2"), PROVED);
    assert_eq!(forked(0, "abs(floor(x) - 3/2) >= 1/2"), Err(Reason::Inequality));
    assert_eq!(forked(1, "abs(floor(2*x) - 4) >= 1"), Err(Reason::Inequality));
}

#[test]
fn a_floor_with_many_values_is_up_to_one_below_its_operand() {
    assert_eq!(on_singles([1.0, 99.0], "floor(x) <= x"), PROVED);
    assert_eq!(on_singles([1.0, 99.0], "floor(x) < x"), Err(Reason::Inequality));
    assert_eq!(on_singles([1.0, 99.0], "floor(x) >= x - 1"), PROVED);
    assert_eq!(on_singles([1.0, 99.0], "floor(x) >= x - 0.999"), Err(Reason::Inequality));
}

#[test]
fn an_exponent_has_the_values_of_both_ends() {
    assert_eq!(on_singles([1.0, 1.9999999], "logb(x) <= 0"), PROVED);
    assert_eq!(on_singles([1.0, 2.0], "logb(x) <= 0"), Err(Reason::Inequality));
    assert_eq!(on_singles([-2.0, -1.0], "logb(x) <= 0"), Err(Reason::Inequality));
    assert_eq!(on_singles([0.99999994, 1.5], "logb(x) >= 0"), Err(Reason::Inequality));
    assert_eq!(on_singles([-1e-30, 1e-30], "ulp32(x) >= 2^-149"), PROVED);
    assert_eq!(on_singles([-1e-30, 1e-30], "ulp32(x) > 2^-149"), Err(Reason::Inequality));
}

#[test]
fn a_maximum_and_a_size_have_both_sides() {
    assert_eq!(on_singles([1.0, 3.0], "max(x, 2) <= 3"), PROVED);
    for wrong in ["max(x, 2) <= 2.99", "max(2, x) <= 2.99", "max(x, 2) > 2", "abs(x - 2.5) <= 1.49", "abs(x - 2) > 0"] {
        assert_eq!(on_singles([1.0, 3.0], wrong), Err(Reason::Inequality), "{wrong}");
    }
}

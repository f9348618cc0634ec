use crate::support::prover::run;

#[test]
fn every_item_of_the_examples_is_proved() {
    let files = [
        include_str!("../../../examples/abelian.claims"),
        include_str!("../../../examples/airy.claims"),
        include_str!("../../../examples/odes.claims"),
        include_str!("../../../examples/roots.claims"),
        include_str!("../../../examples/ulps.claims"),
    ];
    for answer in files.map(run).iter().flat_map(|run| run.answers()) {
        assert_eq!(answer.outcome().verdict(), "proved", "{}", answer.outcome().statement().name());
    }
}

(** All that the evidence in an exported file is written with. Its statements need none of this. *)

From Coq Require Export ZArith Uint63.
From Numcert Require Export Term Step Limit Integral Test Cover Contradiction Identities Words.

#[global] Open Scope list_scope.

(** Comparing a statement with its terms should unfold these, and never the real functions. *)
#[global] Strategy expand
  [eval unary_value binary_value unary_domain binary_domain domain meaning each away_from precedes
   formula_value link_holds implies].

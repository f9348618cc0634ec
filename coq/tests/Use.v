(** Exported theorems, against statements that are written out here, and in a larger proof. *)

From Coq Require Import Reals Lra.
From Coquelicot Require Import Coquelicot.
From Exports Require bounds limits integrals identities names.
Open Scope R_scope.

Goal forall x, 1 / 100 < x <= 10 -> 0 < x /\ ln x < x - 1 + 1 / 2 ^ 40.
Proof. exact bounds.logarithm. Qed.

Goal forall x, 1 / 2 <= x <= 2 -> x <> 1 -> x - 1 <> 0 /\ ln x / (x - 1) < 1.3863.
Proof. intros x Hx Hhole. pose proof (limits.elsewhere x Hx Hhole). tauto. Qed.

Goal forall x, 0 <= x <= 5 -> x * exp (- x) < 0.368.
Proof. intros x Hx. pose proof (proj1 bounds.highest x Hx). lra. Qed.

Goal ex_RInt (fun x => exp (- x ^ 2)) 0 1 /\ 0.746 < RInt (fun x => exp (- x ^ 2)) 0 1 < 0.747.
Proof. exact integrals.compared. Qed.

Goal forall a b c x, a * x ^ 2 + b * x + c = 0 -> 4 * a * c <= b ^ 2.
Proof. exact identities.constrained. Qed.

(** The claims file's own [sin] and [PI] are not Coq's. *)
Goal forall x, 0 <= x <= 1 -> Rabs (x / 2 - 1 / 4) < 3 - PI + 5.
Proof. exact names.Rabs'. Qed.

(** The functions of the claims language that Coq's library lacks. An exported statement may mention these. *)

From Coq Require Import Reals.
From Coquelicot Require Import Coquelicot.
Open Scope R_scope.

Definition erfc (x : R) : R := 1 - 2 / sqrt PI * RInt (fun t => exp (- (t * t))) 0 x.
Definition erf (x : R) : R := 1 - erfc x.

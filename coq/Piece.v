(** The facts on the piece between two constants. *)

From Coq Require Import Reals List Lra.
From Numcert Require Import Analysis Dyadic Model Term Exact Step.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

(** Facts about constants, which hold on every piece. *)
Definition always (known : facts) : Prop := forall t x, -1 <= t <= 1 -> hold known t x.
Definition along (known : facts) (a b : R) : Prop := forall t, -1 <= t <= 1 -> hold known t (place a b t).

Definition halved (m : model) : model := Model (coefficients m) (error m) (scale m - 1).

Lemma halved_ok m t y : contains m t y -> contains (halved m) t (y * / 2).
Proof. unfold halved. open_models. rewrite pow2_pred. intros. split_bounds. lra. Qed.

#[export] Hint Resolve halved_ok : models.

Section Piece.
  Variables (bits : Z) (constants : facts).
  Hypothesis Hconstants : always constants.

  Lemma constant_model e m t : model_of bits constants e = Some m -> -1 <= t <= 1 -> contains m t (eval e 0).
  Proof. intros Hm Ht. now apply (model_of_ok bits t 0 Ht constants (Hconstants t 0 Ht)). Qed.

  (** A model of [(a - b) / 2], which is [dx/dt]. *)
  Definition stretch (a b : term) : option model :=
    with_some u := model_of bits constants a in with_some v := model_of bits constants b in Some (halved (sub u v)).

  Lemma stretch_ok a b m t : stretch a b = Some m -> -1 <= t <= 1 -> contains m t ((eval a 0 - eval b 0) * / 2).
  Proof.
    unfold stretch. destruct (model_of _ _ a) eqn:Ha; [| easy]. destruct (model_of _ _ b) eqn:Hb; [| easy].
    intros [= <-] Ht.
    apply halved_ok, sub_ok; now apply constant_model.
  Qed.

  Definition on_piece (a b : term) (steps : list step) : option facts :=
    with_some ends := model_of bits constants (Add a b) in
    with_some r := stretch a b in
    run (take bits) ((X, add (halved ends) (mul bits r identity)) :: constants) steps.

  Lemma on_piece_ok a b steps known : on_piece a b steps = Some known -> along known (eval a 0) (eval b 0).
  Proof.
    unfold on_piece. destruct (model_of _ _ _) eqn:Hends, (stretch a b) eqn:Hr; try easy. intros Hrun t Ht.
    refine (steps_ok bits t _ Ht _ _ _ _ Hrun). constructor; [| now apply Hconstants]. split; [easy |].
    apply add_ok; [apply halved_ok, (constant_model _ _ _ Hends Ht) | eauto using stretch_ok with models].
  Qed.
End Piece.

(** Proper integrals, piece by piece, and the facts about the constants of a statement. *)

From Coq Require Import Reals List Lra.
From Bignums Require Import BigZ.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Analysis Dyadic Chebyshev Model Guess Term Derivative Exact Step Piece.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

(** Coefficient [k] is [(c_(k-1) - c_(k+1)) / 2k]. Nothing rests on this: the derivative of the result is tested. *)
Fixpoint integrated (k : bigZ) (p : polynomial) : polynomial :=
  match p with [] => [] | c :: p => ((c - hd 0 (tl p)) / (2 * k))%bigZ :: integrated (k + 1) p end.

Definition rough_antiderivative (bits : Z) (m : model) : model :=
  let m := refine m (Z.min (scale m) (scale m + BigZ.to_Z (BigZ.log2 (mantissa (size m))) - bits) - 16) in
  let p := coefficients m in
  Model (0%bigZ :: integrated 1 (sum (hd 0%bigZ p :: []) p)) 0 (scale m).

(** A constant that contains the integral over [-1, 1]. *)
Definition area (bits : Z) (m : model) : model :=
  let G := rough_antiderivative bits m in
  widen (constant (at_one G + - at_minus_one G)) (two * size (sub m (slope G))).

Lemma integrable f a b : defined (Integral f a b) 0 -> ex_RInt (eval f) (eval a 0) (eval b 0).
Proof.
  intros Hf. apply (ex_RInt_continuous (V := R_CompleteNormedModule)). intros x Hx. now apply defined_continuous, Hf.
Qed.

(** An integral has the steps for its first piece, and then the start and the steps of each further one. *)
Inductive constant_step :=
| Plain (s : step)
| ByPieces (f a b : term) (first : list step) (others : list (term * list step)).

Section Integral.
  Variable bits : Z.

  Definition part (constants : facts) (f a b : term) (steps : list step) : option model :=
    with_some known := on_piece bits constants a b steps in
    with_some m := model_of bits known f in
    with_some r := stretch bits constants b a in Some (mul bits r (area bits m)).

  Fixpoint parts (constants : facts) (f a b : term) (first : list step) (others : list (term * list step)) :=
    match others with
    | [] => part constants f a b first
    | (c, next) :: others =>
      with_some u := part constants f a c first in with_some v := parts constants f c b next others in Some (add u v)
    end.

  Definition take_constant (constants : facts) (s : constant_step) : option facts :=
    match s with
    | Plain s => take bits constants s
    | ByPieces f a b first others =>
      with_some m := parts constants f a b first others in Some ((Integral f a b, m) :: [])
    end.

  Definition establish : list constant_step -> option facts := run take_constant [].

  Lemma part_ok constants f a b steps m t :
    always constants -> part constants f a b steps = Some m -> -1 <= t <= 1 -> models m (Integral f a b) t 0.
  Proof.
    intros Hconstants. unfold part. destruct (on_piece _ _ _ _ _) as [known |] eqn:Hknown; [| easy].
    destruct (model_of _ _ _) as [u |] eqn:Hu; [| easy]. destruct (stretch _ _ _ _) as [r |] eqn:Hr; [| easy].
    intros [= <-] Ht. apply on_piece_ok in Hknown; [| easy].
    pose proof (fun s Hs => model_of_ok bits s _ Hs known (Hknown s Hs) f u Hu) as Hf.
    assert (Hdefined : defined (Integral f a b) 0) by (intros x (s & Hs & ->)%place_onto; now apply Hf).
    split; [easy |]. cbn [eval]. unfold area. set (G := rough_antiderivative bits u).
    destruct (integral_error (eval f) (centre G) (centre (slope G)) (eval a 0) (eval b 0) (number (size (sub u (slope G)))))
      as (mean & -> & Hmean).
    - intros x Hx. now apply defined_continuous, Hdefined.
    - intros s. split; [| apply (ex_derive_continuous (V := R_NormedModule)); eexists]; apply centre_derivative.
    - intros s Hs. destruct (Hf s Hs). by_size s.
    - apply mul_ok; [easy | now apply (stretch_ok bits constants) |]. eapply widen_ok; [apply constant_ok |].
      autorewrite with number. now rewrite at_one_ok, at_minus_one_ok.
  Qed.

  Lemma parts_ok constants f b t others : always constants -> -1 <= t <= 1 ->
    forall a first m, parts constants f a b first others = Some m -> models m (Integral f a b) t 0.
  Proof.
    intros Hconstants Ht.
    induction others as [| [c next] others IH]; intros a first m; cbn [parts]; [eauto using part_ok |].
    destruct (part _ _ _ _ _) as [u |] eqn:Hu; [| easy]. destruct (parts _ _ _ _ _ _) as [v |] eqn:Hv; [| easy].
    intros [= <-]. destruct (part_ok _ _ _ _ _ _ t Hconstants Hu Ht) as [Hleft Hfirst], (IH _ _ _ Hv) as [Hright Hrest].
    split.
    - intros x Hx. assert (between (eval a 0) (eval c 0) x \/ between (eval c 0) (eval b 0) x) as [|]; [| auto ..].
      rewrite !between_cases in *. lra.
    - cbn [eval]. rewrite <- (RInt_Chasles _ _ _ _ (integrable _ _ _ Hleft) (integrable _ _ _ Hright)).
      now apply add_ok.
  Qed.

  Lemma establish_ok steps constants : establish steps = Some constants -> always constants.
  Proof.
    apply (run_ok take_constant always); [| constructor]. intros known s new Hknown Hnew t x Ht.
    apply hold_both; [| now apply Hknown]. destruct s as [s | f a b first others]; cbn [take_constant] in Hnew.
    - now apply (take_ok bits t x Ht known s new (Hknown t x Ht)).
    - destruct (parts _ _ _ _ _ _) eqn:Hm; [| easy]. injection Hnew as <-.
      constructor; [| constructor]. exact (parts_ok _ _ _ t _ Hknown Ht _ _ _ Hm).
  Qed.
End Integral.

(** A quotient that is 0/0 at the end [t = 1] of a piece. With its zeros divided out, it has a model for [t < 1]. *)

From Coq Require Import Reals List Bool Lra.
From Bignums Require Import BigQ.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Analysis Dyadic Model Guess Fraction Term Derivative Exact Step Piece.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

(** For a zero of order [k], each list has [k] guesses: for [e / (1 - t)^k], then [e' / (1 - t)^(k - 1)], and so on. *)
Inductive limit := ByLimit (a b : term) (above below : list model) (squares h : model).

Section Limit.
  Variables (bits : Z) (known : facts) (z : bigQ) (r : model).

  Definition is_deflated (k : nat) (m h : model) : bool :=
    let order := constant (integer (Z.of_nat (S k))) in
    let distance := sub (constant (integer 1)) identity in
    let residual := sub (add (mul bits r m) (mul bits order (exactly h))) (mul bits distance (slope h)) in
    at_most (size residual) (radius h).

  Fixpoint deflate (e : term) (guesses : list model) : option model :=
    with_some plain := model_of bits known e in
    match guesses with
    | [] => Some plain
    | h :: guesses =>
      with_some m := deflate (derived e) guesses in
      provided (smooth e && is_nil (value_at z e) && is_deflated (length guesses) m h) h
    end.

  Definition take_limit (_ : facts) (l : limit) : option facts :=
    let (a, b, above, below, squares, h) := l in
    with_some u := deflate a above in
    with_some v := deflate b below in
    provided (Nat.eqb (length above) (length below) && is_quotient bits u v squares h) ((Div a b, h) :: []).

  Variable other : R.
  Let x := place (ratio z) other.
  Hypothesis Hknown : along known (ratio z) other.
  Hypothesis Hr : forall t, -1 <= t <= 1 -> contains r t ((ratio z - other) * / 2).

  Lemma deflate_ok guesses : forall e m, deflate e guesses = Some m -> forall t, -1 <= t <= 1 ->
    defined e (x t) /\ exists g, eval e (x t) = (1 - t) ^ length guesses * g /\ contains m t g.
  Proof.
    induction guesses as [| h guesses IH]; intros e m; cbn [deflate length].
    all: destruct (model_of bits known e) as [plain |] eqn:Hplain; [| easy].
    all: pose proof (fun t Ht => model_of_ok bits t (x t) Ht known (Hknown t Ht) e plain Hplain) as He.
    { intros [= <-] t Ht. destruct (He t Ht). split; [easy |]. exists (eval e (x t)). split; [cbn; ring | easy]. }
    destruct (deflate (derived e) guesses) as [rate |] eqn:Hrate; [| easy]. specialize (IH _ _ Hrate).
    unfold provided. destruct (_ && _) eqn:Htest; [| easy]. intros [= <-] t Ht. split; [now apply He |].
    unfold is_deflated in Htest. passed Htest. set (stretch := (ratio z - other) * / 2) in *.
    apply (deflation_error (fun s => eval e (x s)) (fun s => stretch * eval (derived e) (x s)) _ (centre (slope h))).
    - easy.
    - replace (x 1) with (ratio z) by (unfold x, place; field). eapply is_nil_ok; [apply value_at_ok | eassumption].
    - apply centre_derivative.
    - intros s Hs. apply (is_derive_comp (eval e) x); [apply derived_ok; [easy | now apply He] |].
      unfold x, place, stretch. auto_derive; [easy | ring].
    - intros s Hs. destruct (IH s Hs) as (_ & g & -> & Hg). exists (stretch * g). split; [ring |].
      eapply Rle_trans; [| eassumption]. rewrite INR_IZR_INZ. by_size s.
  Qed.

  Lemma take_limit_ok earlier l new t : take_limit earlier l = Some new -> -1 <= t < 1 -> hold new t (x t).
  Proof.
    destruct l as [a b above below squares h]. cbn [take_limit]. unfold provided.
    destruct (deflate a above) as [u |] eqn:Hu; [| easy]. destruct (deflate b below) as [v |] eqn:Hv; [| easy].
    destruct (_ && _) eqn:Htest; [| easy]. apply andb_prop in Htest as [Horders%Nat.eqb_eq Htest].
    intros [= <-] Hinner. assert (Ht : -1 <= t <= 1) by lra.
    destruct (deflate_ok _ _ _ Hu t Ht) as (Ha & f & Habove & Hf), (deflate_ok _ _ _ Hv t Ht) as (Hb & g & Hbelow & Hg).
    destruct (is_quotient_ok _ _ _ _ _ _ _ _ Htest Ht Hf Hg) as [Hnonzero Hh].
    assert (Hpower : (1 - t) ^ length below <> 0) by (apply pow_nonzero; lra).
    constructor; [| constructor]. unfold models. cbn [defined eval binary_value binary_domain].
    rewrite Habove, Hbelow, Horders. split; [auto |]. now replace (_ / _) with (f / g) by now field.
  Qed.
End Limit.

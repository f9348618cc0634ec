(** A term is continuous wherever it is defined, and has a term for its derivative if it has no kink. *)

From Coq Require Import Reals Bool Lra.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Special Analysis Term.
Open Scope R_scope.

Definition is_int (n : Z) (e : term) : bool := same e (Int n).

Definition plus_term (a b : term) : term := if is_int 0 a then b else if is_int 0 b then a else Add a b.
Definition minus_term (a b : term) : term := if is_int 0 b then a else Sub a b.
Definition times_term (a b : term) : term := if is_int 0 a then a else if is_int 1 a then b else Mul a b.
Definition over_term (a b : term) : term := if is_int 0 a then a else Div a b.

Ltac by_cases :=
  unfold plus_term, minus_term, times_term, over_term;
  repeat match goal with
  | |- context [is_int ?n ?e] => destruct (is_int n e) eqn:?Hint; [apply same_ok in Hint as -> |]
  end;
  cbn [eval binary_value]; unfold Rdiv; ring.

Lemma plus_term_ok a b x : eval (plus_term a b) x = eval a x + eval b x.
Proof. unfold plus_term. destruct (is_int 0 a) eqn:Ha; [apply same_ok in Ha as ->; cbn; ring | by_cases]. Qed.

Lemma minus_term_ok a b x : eval (minus_term a b) x = eval a x - eval b x.
Proof. by_cases. Qed.

Lemma times_term_ok a b x : eval (times_term a b) x = eval a x * eval b x.
Proof. unfold times_term. destruct (is_int 0 a) eqn:Ha; [apply same_ok in Ha as ->; cbn; ring | by_cases]. Qed.

Lemma over_term_ok a b x : eval (over_term a b) x = eval a x / eval b x.
Proof. by_cases. Qed.

(** The derivative of [f] at [a]. That of [Abs] is never used. *)
Definition rate (f : unary) (a : term) : term :=
  match f with
  | Neg | Abs => Int (-1)
  | Sqrt => Div (Int 1) (Mul (Int 2) (Sqrt a))
  | Exp => Exp a
  | Ln => Div (Int 1) a
  | Cos => Neg (Sin a)
  | Sin => Cos a
  | Atan => Div (Int 1) (Add (Int 1) (Mul a a))
  | Asin => Div (Int 1) (Sqrt (Sub (Int 1) (Mul a a)))
  | Erfc => Mul (Neg (Div (Int 2) (Sqrt Pi))) (Exp (Neg (Mul a a)))
  end.

Lemma rate_ok f a x : f <> Abs -> unary_domain f (eval a x) -> is_derive (unary_value f) (eval a x) (eval (rate f a) x).
Proof.
  intros Hf Hdomain. unfold unary_value.
  destruct f; cbn [rate eval unary_value binary_value unary_domain] in *; set (y := eval a x) in *; try easy.
  9: apply erfc_derivative.
  8: { apply is_derive_Reals. eapply derive_pt_eq_1, (derive_pt_asin y Hdomain). }
  all: auto_derive; try easy; field; try nra.
  all: pose proof (sqrt_lt_R0 y Hdomain); lra.
Qed.

Fixpoint smooth (e : term) : bool :=
  match e with
  | Unary Abs _ | Binary (Min | Max) _ _ => false
  | Unary _ a | Pow a _ => smooth a
  | Binary _ a b => smooth a && smooth b
  | X | Int _ | Pi | Integral _ _ _ => true
  end.

Fixpoint derived (e : term) : term :=
  match e with
  | X => Int 1
  | Unary f a => times_term (derived a) (rate f a)
  | Binary Add a b => plus_term (derived a) (derived b)
  | Binary Sub a b => minus_term (derived a) (derived b)
  | Binary Mul a b => plus_term (times_term (derived a) b) (times_term (derived b) a)
  | Binary Div a b => over_term (minus_term (derived a) (times_term (derived b) e)) b
  | Pow a n => times_term (derived a) (Mul (Int (Z.of_nat n)) (Pow a (pred n)))
  | _ => Int 0
  end.

Lemma derived_ok e x : smooth e = true -> defined e x -> is_derive (eval e) x (eval (derived e) x).
Proof.
  induction e as [| | | f a IH | f a IHa b IHb | a IH n | f _ a _ b _]; intros Hsmooth Hdefined.
  1-3, 7: cbn; try set (c := RInt _ _ _); auto_derive; [easy | ring].
  - destruct Hdefined as [Ha Hdomain]. cbn [derived]. rewrite times_term_ok.
    apply (is_derive_comp (unary_value f) (eval a)); [apply rate_ok | apply IH]; now destruct f.
  - destruct Hdefined as (Ha & Hb & Hdomain).
    destruct f; try easy; apply andb_prop in Hsmooth as [Hda%IHa Hdb%IHb]; try easy; cbn [derived].
    all: rewrite ?over_term_ok, ?plus_term_ok, ?minus_term_ok, ?times_term_ok;
      cbn [eval binary_value binary_domain] in *.
    all: differentiate; now field.
  - specialize (IH Hsmooth Hdefined). cbn [derived]. rewrite times_term_ok. cbn [eval binary_value].
    rewrite <- INR_IZR_INZ. differentiate. ring.
Qed.

Lemma defined_continuous e x : defined e x -> continuous (eval e) x.
Proof.
  assert (Hderivable : forall (g : R -> R) y, ex_derive g y -> continuous g y) by apply @ex_derive_continuous.
  induction e as [| | | f a IH | f a IHa b IHb | a IH n | f _ a _ b _]; intros Hdefined.
  2, 3, 7: apply continuous_const.
  - apply continuous_id.
  - destruct Hdefined as [Ha Hdomain]. apply (continuous_comp (eval a) (unary_value f)); [now apply IH |].
    destruct (unary_eq_dec f Abs) as [-> | Hf]; [apply continuous_Rabs |].
    apply Hderivable. eexists. now apply rate_ok.
  - destruct Hdefined as (Ha%IHa & Hb%IHb & Hdomain).
    pose proof (continuous_plus _ _ _ Ha Hb) as Hsum. pose proof (continuous_minus _ _ _ Ha Hb) as Hdifference.
    pose proof (continuous_Rabs_comp _ _ Hdifference) as Hgap. destruct f; cbn [eval binary_value].
    + exact Hsum.
    + exact Hdifference.
    + exact (continuous_mult _ _ _ Ha Hb).
    + exact (continuous_mult _ _ _ Ha (continuous_Rinv_comp _ _ Hb Hdomain)).
    + apply (continuous_ext (fun x => (eval a x + eval b x - Rabs (eval a x - eval b x)) * / 2)).
      * intro y. unfold Rmin, Rabs. destruct (Rle_dec _ _), (Rcase_abs _); lra.
      * exact (continuous_mult _ _ _ (continuous_minus _ _ _ Hsum Hgap) (continuous_const _ _)).
    + apply (continuous_ext (fun x => (eval a x + eval b x + Rabs (eval a x - eval b x)) * / 2)).
      * intro y. unfold Rmax, Rabs. destruct (Rle_dec _ _), (Rcase_abs _); lra.
      * exact (continuous_mult _ _ _ (continuous_plus _ _ _ Hsum Hgap) (continuous_const _ _)).
  - apply (continuous_comp (eval a) (fun y => y ^ n)); [now apply IH |]. apply Hderivable. now auto_derive.
Qed.

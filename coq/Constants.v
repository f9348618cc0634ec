(** The values of functions at a dyadic number, from CoqInterval, as models of degree 0. *)

From Coq Require Import Reals Lra Lia.
From Bignums Require Import BigZ.
From Interval Require Import Xreal Basic Interval Specific_bigint Specific_ops Float_full.
From Numcert Require Import Special Analysis Dyadic Model.
Open Scope R_scope.

Module F := SpecificFloat BigIntRadix2.
Module I := FloatIntervalFull F.
Module J := IntervalExt I.

Definition encloses (i : I.type) (y : R) : Prop := Interval.contains (I.convert i) (Xreal y).

Lemma float_value m e : F.toX (Specific_ops.Float m e) = Xreal (number (Dyadic m (BigZ.to_Z e))).
Proof.
  unfold F.toX, F.toF, number, whole. cbn [mantissa exponent].
  pose proof (BigIntRadix2.mantissa_sign_correct m) as Hm. unfold BigIntRadix2.MtoZ in Hm.
  destruct (BigIntRadix2.mantissa_sign m) as [| s p]; cbn [FtoX]; f_equal.
  - rewrite Hm. ring.
  - destruct Hm as [-> _]. rewrite FtoR_split. now destruct s.
Qed.

Definition point (a : dyadic) : I.type :=
  let x := Specific_ops.Float (mantissa a) (BigZ.of_Z (exponent a)) in Float.Ibnd x x.

Lemma point_ok a : encloses (point a) (number a).
Proof.
  change (Interval.contains (Ibnd (F.toX (I.lower (point a))) (F.toX (I.lower (point a)))) (Xreal (number a))).
  cbn [point I.lower]. rewrite float_value, BigZ.spec_of_Z. split; apply Rle_refl.
Qed.

Definition whole_point (n : Z) : I.type := point (integer n).

Lemma whole_point_ok n : encloses (whole_point n) (IZR n).
Proof. rewrite <- number_integer. apply point_ok. Qed.

Definition as_model (i : I.type) : option model :=
  match i with
  | Float.Ibnd (Specific_ops.Float m e) (Specific_ops.Float n f) =>
    let (lower, upper) := (Dyadic m (BigZ.to_Z e), Dyadic n (BigZ.to_Z f)) in
    Some (widen (constant lower) (upper + - lower))
  | _ => None
  end.

Lemma as_model_ok i m t y : as_model i = Some m -> encloses i y -> contains m t y.
Proof.
  destruct i as [| [| a e] [| b f]]; try easy. intros [= <-] Hy.
  change (Interval.contains (Ibnd (F.toX (Specific_ops.Float a e)) (F.toX (Specific_ops.Float b f))) (Xreal y)) in Hy.
  rewrite !float_value in Hy. destruct Hy.
  eapply widen_ok; [apply constant_ok |]. autorewrite with number. apply Rabs_le. lra.
Qed.

(** An interval function for [f]. Its first argument is a precision. *)
Definition extends (F : F.precision -> I.type -> I.type) (f : R -> R) : Prop :=
  forall precision i y, encloses i y -> encloses (F precision i) (f y).

Definition precision_of (bits : Z) : F.precision := F.PtoP (Z.to_pos bits).

(** A bound on [|a - y|], for any [y] in the interval. *)
Definition distance (a : dyadic) (i : I.type) : option dyadic :=
  option_map (fun m => size (sub (constant a) m)) (as_model i).

Lemma distance_ok a i d y : distance a i = Some d -> encloses i y -> Rabs (number a - y) <= number d.
Proof.
  unfold distance. destruct (as_model i) eqn:Hi; [| easy]. intros [= <-] Hy.
  apply (size_ok _ 0); [lra |]. eauto using as_model_ok with models.
Qed.

Lemma exp_extends : extends I.exp exp.
Proof. intros precision i y. apply (I.exp_correct precision i (Xreal y)). Qed.

Lemma cos_extends : extends I.cos cos.
Proof. intros precision i y. apply (I.cos_correct precision i (Xreal y)). Qed.

(** [I.sin] goes by a square root, which loses half of the precision near a multiple of [PI]. *)
Definition sin_interval (precision : F.precision) (i : I.type) : I.type :=
  I.cos precision (I.sub precision (I.div precision (I.pi precision) (whole_point 2)) i).

Lemma sin_extends : extends sin_interval sin.
Proof.
  intros precision i y Hy. rewrite <- cos_shift.
  apply cos_extends, J.sub_correct; [apply J.div_correct; [apply I.pi_correct | apply whole_point_ok] | easy].
Qed.

Lemma atan_extends : extends I.atan atan.
Proof. intros precision i y. apply (I.atan_correct precision i (Xreal y)). Qed.

Lemma ln_extends : extends I.ln ln.
Proof. intros precision i y. apply J.ln_correct. Qed.

(** * The error function, which CoqInterval lacks *)

Definition factor_interval (precision : F.precision) : I.type :=
  I.neg (I.div precision (whole_point 2) (I.sqrt precision (I.pi precision))).

Lemma factor_interval_ok precision : encloses (factor_interval precision) erfc_factor.
Proof. apply J.neg_correct, J.div_correct; [apply whole_point_ok | apply J.sqrt_correct, I.pi_correct]. Qed.

(** The term and the sum after [n] steps. [ratio] encloses [2 x^2]. *)
Fixpoint series (precision : F.precision) (x ratio : I.type) (n : nat) : I.type * I.type :=
  match n with
  | O => (whole_point 1, whole_point 0)
  | S n =>
    let (term, total) := series precision x ratio n in
    let divided := I.div precision term (whole_point (2 * Z.of_nat n + 1)) in
    (I.mul precision divided ratio, I.add precision total (I.mul precision divided x))
  end.

Lemma series_ok precision i ratio x n : encloses i x -> encloses ratio (2 * (x * x)) ->
  encloses (fst (series precision i ratio n)) (erfc_term n x) /\
  encloses (snd (series precision i ratio n)) (erfc_sum n x).
Proof.
  intros Hx Hratio. induction n as [| n IH]; [split; apply whole_point_ok |].
  cbn [series erfc_term erfc_sum]. destruct (series precision i ratio n) as [term total], IH as [Hterm Htotal].
  pose proof (whole_point_ok (2 * Z.of_nat n + 1)) as Hodd. rewrite plus_IZR, mult_IZR, <- INR_IZR_INZ in Hodd.
  pose proof (J.div_correct precision _ _ _ _ Hterm Hodd).
  split; [| apply J.add_correct; [easy |]]; now apply J.mul_correct.
Qed.

Definition erfc_interval (terms : N) (precision : F.precision) (x : I.type) : I.type :=
  let (add, mul) := (I.add precision, I.mul precision) in
  let factor := factor_interval precision in
  let (term, total) := series precision x (mul (whole_point 2) (mul x x)) (N.to_nat terms) in
  let partial := add (whole_point 1) (mul factor (mul (I.exp precision (I.neg (mul x x))) total)) in
  add partial (mul (I.join (whole_point (-1)) (whole_point 1)) (mul factor (mul term x))).

Lemma erfc_extends terms : extends (erfc_interval terms) erfc.
Proof.
  intros precision i x Hx. unfold erfc_interval. set (n := N.to_nat terms).
  pose proof (J.mul_correct precision _ _ _ _ Hx Hx) as Hsquare.
  destruct (series_ok precision i _ x n Hx (J.mul_correct precision _ _ _ _ (whole_point_ok 2) Hsquare))
    as [Hterm Htotal].
  destruct (series _ _ _ _) as [term total]. pose proof (erfc_series n x) as Hseries.
  set (partial := 1 + _) in Hseries. set (rest := erfc_factor * (erfc_term n x * x)) in Hseries.
  assert (exists θ, -1 <= θ <= 1 /\ erfc x = partial + θ * rest) as (θ & Hθ & ->).
  { destruct (Req_dec rest 0) as [Hrest | Hrest].
    - exists 0. rewrite Hrest, Rabs_R0 in Hseries. split_bounds. lra.
    - exists ((erfc x - partial) / rest). split; [| now field]. apply Rcomplements.Rabs_le_between.
      apply (quotient_bound _ _ _ (Rabs rest)); [now apply Rabs_pos_lt | lra | lra]. }
  pose proof (factor_interval_ok precision).
  apply J.add_correct; [apply J.add_correct; [apply whole_point_ok |] |]; repeat (apply J.mul_correct; try assumption).
  now apply exp_extends, J.neg_correct.
Qed.

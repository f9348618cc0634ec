(** Chebyshev models: a polynomial and a bound on its error, in units of one power of two. *)

From Coq Require Import Reals List Lra Lia.
From Bignums Require Import BigZ.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Analysis Dyadic Chebyshev.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

Record model := Model { coefficients : polynomial; error : bigZ; scale : Z }.

Definition centre (m : model) (t : R) : R := value (coefficients m) t * pow2 (scale m).
Definition radius (m : model) : dyadic := Dyadic (error m) (scale m).

(** The one promise: each operation keeps this, at any [t] in [-1, 1]. *)
Definition contains (m : model) (t y : R) : Prop := Rabs (y - centre m t) <= number (radius m).

Ltac open_models :=
  unfold contains, centre, radius, number, value in *; cbn [coefficients error scale mantissa exponent] in *.

Lemma in_units a A e : Rabs a <= A -> Rabs (a * pow2 e) <= A * pow2 e.
Proof. intros Ha. apply product_bound; [easy |]. pose proof (pow2_positive e). apply Rabs_le. lra. Qed.

Lemma contains_centre m t y s : contains m t y -> contains m s (centre m s).
Proof. unfold contains. intros. split_bounds. lra. Qed.

(** * Exact models *)

Definition constant (a : dyadic) : model := Model (mantissa a :: []) 0 (exponent a).
Definition identity : model := Model (0%bigZ :: 1%bigZ :: []) 0 0.
Definition exactly (m : model) : model := Model (coefficients m) 0 (scale m).
Definition slope (m : model) : model := Model (derivative (coefficients m)) 0 (scale m).

Lemma constant_ok a t : contains (constant a) t (number a).
Proof. unfold constant. open_models. cbn [value_from T recurrence]. rewrite whole_0. apply Rabs_le. lra. Qed.

Lemma integer_ok n t : contains (constant (integer n)) t (IZR n).
Proof. rewrite <- number_integer. apply constant_ok. Qed.

Lemma identity_ok t : contains identity t t.
Proof.
  unfold identity. open_models. cbn [value_from T recurrence]. rewrite whole_0, whole_1. change (pow2 0) with 1.
  apply Rabs_le. lra.
Qed.

Lemma exactly_ok m t : contains (exactly m) t (centre m t).
Proof. unfold exactly. open_models. rewrite whole_0. apply Rabs_le. lra. Qed.

Lemma slope_ok m t : contains (slope m) t (centre (slope m) t).
Proof. apply (exactly_ok (slope m)). Qed.

Lemma centre_derivative m t : is_derive (centre m) t (centre (slope m) t).
Proof.
  pose proof (derivative_ok (coefficients m) t) as Hp. unfold centre.
  differentiate. cbn [slope coefficients scale]. ring.
Qed.

Definition at_one (m : model) : dyadic := Dyadic (end_value 1 (coefficients m)) (scale m).
Definition at_minus_one (m : model) : dyadic := Dyadic (end_value (-1) (coefficients m)) (scale m).

Lemma at_one_ok m : number (at_one m) = centre m 1.
Proof. unfold centre. rewrite <- whole_1, end_value_ok; [easy | rewrite whole_1; ring]. Qed.

Lemma at_minus_one_ok m : number (at_minus_one m) = centre m (-1).
Proof.
  unfold centre. change (-1) with (whole (-1)). rewrite end_value_ok; [easy |]. change (whole (-1)) with (-1). ring.
Qed.

(** * Sums *)

Definition neg (m : model) : model := Model (negation (coefficients m)) (error m) (scale m).

Definition refine (m : model) (e : Z) : model :=
  if (scale m =? e)%Z then m
  else let k := step_between (scale m) e in Model (multiple k (coefficients m)) (k * error m) e.

Definition add (m n : model) : model :=
  let e := Z.min (scale m) (scale n) in
  let (m, n) := (refine m e, refine n e) in
  Model (sum (coefficients m) (coefficients n)) (error m + error n) e.

Definition sub (m n : model) : model := add m (neg n).
Definition widen (m : model) (d : dyadic) : model := add m (Model [] (mantissa d) (exponent d)).

Lemma neg_ok m t y : contains m t y -> contains (neg m) t (- y).
Proof. unfold neg. open_models. rewrite value_negation. intros. split_bounds. lra. Qed.

Lemma refine_ok m e t y : (e <= scale m)%Z -> contains m t y -> scale (refine m e) = e /\ contains (refine m e) t y.
Proof.
  intros He Hy. unfold refine. destruct (Z.eqb_spec (scale m) e); [easy |]. split; [easy |].
  open_models. rewrite value_multiple, whole_mul. rewrite <- (step_between_ok _ _ He) in Hy. split_bounds. lra.
Qed.

Lemma add_ok m n t y z : contains m t y -> contains n t z -> contains (add m n) t (y + z).
Proof.
  intros Hy Hz. unfold add. set (e := Z.min _ _).
  apply (refine_ok m e) in Hy as [Hm Hy]; [| lia]. apply (refine_ok n e) in Hz as [Hn Hz]; [| lia].
  open_models. rewrite Hm in Hy. rewrite Hn in Hz. rewrite value_sum, whole_add. split_bounds. lra.
Qed.

Lemma sub_ok m n t y z : contains m t y -> contains n t z -> contains (sub m n) t (y - z).
Proof. intros. now apply add_ok, neg_ok. Qed.

Lemma widen_ok m d t y z : contains m t y -> Rabs (z - y) <= number d -> contains (widen m d) t z.
Proof.
  intros Hy Hz. replace z with (y + (z - y)) by ring. apply add_ok; [easy |].
  open_models. cbn [value_from]. split_bounds. lra.
Qed.

(** * Bounds *)

Definition size (m : model) : dyadic := Dyadic (weight (coefficients m) + error m) (scale m).
Definition mean (m : model) : dyadic := Dyadic (hd 0%bigZ (coefficients m)) (scale m).
Definition spread (m : model) : dyadic := Dyadic (weight (tl (coefficients m)) + error m) (scale m).

Lemma size_ok m t y : -1 <= t <= 1 -> contains m t y -> Rabs y <= number (size m).
Proof.
  intros Ht Hy. pose proof (in_units _ _ (scale m) (weight_bounds t (coefficients m) Ht 0)).
  unfold size. open_models. rewrite whole_add. split_bounds. lra.
Qed.

Lemma spread_ok m t y : -1 <= t <= 1 -> contains m t y -> Rabs (y - number (mean m)) <= number (spread m).
Proof.
  intros Ht Hy. pose proof (in_units _ _ (scale m) (weight_bounds t (tl (coefficients m)) Ht 1)).
  unfold mean, spread. open_models. rewrite value_from_head in Hy. change (T 0 t) with 1 in Hy.
  rewrite whole_add. split_bounds. lra.
Qed.

(** A floor by squares. Given: any [h]. Then [S = |h (exp (i θ))|^2] is not negative, so [y >= y - S]. *)
Definition floor (m h : model) : dyadic :=
  let rest := sub m (Model (squared_modulus (coefficients h)) 0 (2 * scale h)) in
  (mean rest + - spread rest)%dyadic.

Lemma floor_ok m h t y : -1 <= t <= 1 -> contains m t y -> number (floor m h) <= y.
Proof.
  intros Ht Hy. unfold floor. set (squares := Model _ _ _).
  assert (0 <= centre squares t).
  { apply Rmult_le_pos; [now apply squared_modulus_nonnegative | apply Rlt_le, pow2_positive]. }
  pose proof (spread_ok _ _ _ Ht (sub_ok m squares _ _ _ Hy (exactly_ok squares t))).
  autorewrite with number. split_bounds. lra.
Qed.

(** A floor under the absolute value. *)
Definition clearance (m h : model) : dyadic := floor (if is_positive (mean m) then m else neg m) h.

Lemma clearance_ok m h t y : -1 <= t <= 1 -> contains m t y -> number (clearance m h) <= Rabs y.
Proof.
  intros Ht Hy. unfold clearance. destruct (is_positive _).
  - eapply Rle_trans; [eapply floor_ok; eassumption | apply Rle_abs].
  - rewrite <- Rabs_Ropp. eapply Rle_trans; [eapply floor_ok, neg_ok; eassumption | apply Rle_abs].
Qed.

(** * Products *)

(** Keeps about [bits] places of the size of a model. This is the only rounding. *)
Definition round (bits : Z) (m : model) : model :=
  let n := (BigZ.to_Z (BigZ.log2 (mantissa (size m))) - bits)%Z in
  if (n <=? 0)%Z then m
  else
    let places := BigZ.of_Z n in
    let lost := BigZ.of_Z (Z.of_nat (length (coefficients m)) + 1) in
    Model (shorten places (coefficients m)) (cut places (error m) + lost) (n + scale m).

Lemma round_ok bits m t y : -1 <= t <= 1 -> contains m t y -> contains (round bits m) t y.
Proof.
  intros Ht Hy. unfold round. set (n := (_ - bits)%Z). destruct (Z.leb_spec n 0) as [| Hn%Z.lt_le_incl]; [easy |].
  pose proof (in_units _ _ (scale m) (shorten_ok n t (coefficients m) Hn Ht 0)).
  pose proof (in_units _ _ (scale m) (cut_ok n (error m) Hn)).
  open_models. rewrite whole_add, whole_of_Z, plus_IZR, <- INR_IZR_INZ, pow2_add. split_bounds. lra.
Qed.

Definition mul (bits : Z) (m n : model) : model :=
  let (p, q) := (coefficients m, coefficients n) in
  let d := (error m * (weight q + error n) + error n * weight p)%bigZ in
  round bits (Model (twice_product p q) (d + d) (scale m + scale n - 1)).

Lemma mul_ok bits m n t y z : -1 <= t <= 1 -> contains m t y -> contains n t z -> contains (mul bits m n) t (y * z).
Proof.
  intros Ht Hy Hz. apply round_ok; [easy |].
  pose proof (product_bound _ _ _ _ Hy (size_ok _ _ _ Ht Hz)) as Hleft.
  pose proof (product_bound _ _ _ _ Hz (in_units _ _ (scale m) (weight_bounds t (coefficients m) Ht 0))) as Hright.
  pose proof (value_twice_product (coefficients m) (coefficients n) t Ht) as Hproduct.
  clear Hy Hz. unfold size in Hleft. open_models. rewrite Hproduct, pow2_pred, pow2_add.
  autorewrite with whole in *. split_bounds. lra.
Qed.

Create HintDb models discriminated.

(** [auto with models] shows that a model which is built from others contains the value that is built likewise. *)
#[export] Hint Resolve constant_ok integer_ok identity_ok exactly_ok slope_ok neg_ok add_ok sub_ok mul_ok : models.
#[global] Opaque constant identity exactly slope neg add sub mul widen size floor.

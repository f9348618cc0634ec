(** Machine-backed integers and dyadic numbers, and the real numbers that they stand for. All operations are exact. *)

From Coq Require Import Reals ZArith Lra Lia.
From Bignums Require Import BigZ.
From Flocq Require Import Zaux Raux.
Open Scope R_scope.

Definition whole (n : bigZ) : R := IZR (BigZ.to_Z n).

Lemma whole_0 : whole 0 = 0.
Proof. reflexivity. Qed.

Lemma whole_1 : whole 1 = 1.
Proof. reflexivity. Qed.

Lemma whole_add m n : whole (m + n) = whole m + whole n.
Proof. unfold whole. now rewrite BigZ.spec_add, plus_IZR. Qed.

Lemma whole_sub m n : whole (m - n) = whole m - whole n.
Proof. unfold whole. now rewrite BigZ.spec_sub, minus_IZR. Qed.

Lemma whole_opp n : whole (- n) = - whole n.
Proof. unfold whole. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma whole_mul m n : whole (m * n) = whole m * whole n.
Proof. unfold whole. now rewrite BigZ.spec_mul, mult_IZR. Qed.

Lemma whole_abs n : whole (BigZ.abs n) = Rabs (whole n).
Proof. unfold whole. now rewrite BigZ.spec_abs, abs_IZR. Qed.

Lemma whole_of_Z n : whole (BigZ.of_Z n) = IZR n.
Proof. unfold whole. now rewrite BigZ.spec_of_Z. Qed.

#[export] Hint Rewrite whole_add whole_sub whole_opp whole_mul whole_abs whole_of_Z whole_0 whole_1 : whole.

Lemma whole_eqb m n : (m =? n)%bigZ = true -> whole m = whole n.
Proof. unfold whole. rewrite BigZ.spec_eqb, Z.eqb_eq. now intros ->. Qed.

Definition pow2 (e : Z) : R := bpow radix2 e.

Lemma pow2_positive e : 0 < pow2 e.
Proof. apply bpow_gt_0. Qed.

Lemma pow2_add e f : pow2 (e + f) = pow2 e * pow2 f.
Proof. apply bpow_plus. Qed.

Lemma pow2_pred e : pow2 (e - 1) = pow2 e / 2.
Proof. unfold Z.sub. now rewrite pow2_add. Qed.

Lemma pow2_whole e : (0 <= e)%Z -> pow2 e = IZR (2 ^ e).
Proof. intros He. symmetry. now apply (IZR_Zpower radix2). Qed.

(** The integer [2^(e - f)], for [f <= e]. *)
Definition step_between (e f : Z) : bigZ := BigZ.shiftl 1 (BigZ.of_Z (e - f)).

Lemma step_between_ok e f : (f <= e)%Z -> whole (step_between e f) * pow2 f = pow2 e.
Proof.
  intros Hfe. unfold whole, step_between.
  rewrite BigZ.spec_shiftl, BigZ.spec_of_Z, Z.shiftl_1_l, <- pow2_whole, <- pow2_add by lia.
  f_equal. lia.
Qed.

Record dyadic := Dyadic { mantissa : bigZ; exponent : Z }.

Definition number (a : dyadic) : R := whole (mantissa a) * pow2 (exponent a).

Definition integer (n : Z) : dyadic := Dyadic (BigZ.of_Z n) 0.
Definition opposite (a : dyadic) : dyadic := Dyadic (- mantissa a) (exponent a).
Definition times (a b : dyadic) : dyadic := Dyadic (mantissa a * mantissa b) (exponent a + exponent b).

Definition plus (a b : dyadic) : dyadic :=
  let e := Z.min (exponent a) (exponent b) in
  Dyadic (mantissa a * step_between (exponent a) e + mantissa b * step_between (exponent b) e) e.

Definition is_positive (a : dyadic) : bool := (0 <? mantissa a)%bigZ.
Definition at_most (a b : dyadic) : bool := negb (is_positive (plus a (opposite b))).

Declare Scope dyadic_scope.
Delimit Scope dyadic_scope with dyadic.
Bind Scope dyadic_scope with dyadic.
Infix "+" := plus : dyadic_scope.
Infix "*" := times : dyadic_scope.
Notation "- a" := (opposite a) : dyadic_scope.
Arguments number a%dyadic.
Arguments at_most (a b)%dyadic.
Arguments is_positive a%dyadic.

Lemma number_integer n : number (integer n) = IZR n.
Proof. unfold number, integer. cbn [mantissa exponent]. rewrite whole_of_Z. apply Rmult_1_r. Qed.

Lemma number_opposite a : number (- a) = - number a.
Proof. unfold number, opposite. cbn [mantissa exponent]. rewrite whole_opp. ring. Qed.

Lemma number_times a b : number (a * b) = number a * number b.
Proof. unfold number, times. cbn [mantissa exponent]. rewrite whole_mul, pow2_add. ring. Qed.

Lemma number_plus a b : number (a + b) = number a + number b.
Proof.
  unfold number, plus. cbn [mantissa exponent].
  rewrite whole_add, !whole_mul, Rmult_plus_distr_r, !Rmult_assoc, !step_between_ok by lia.
  reflexivity.
Qed.

#[export] Hint Rewrite number_integer number_opposite number_times number_plus : number.

Lemma is_positive_spec a : if is_positive a then 0 < number a else number a <= 0.
Proof.
  unfold is_positive, number, whole. rewrite BigZ.spec_ltb. change (BigZ.to_Z 0) with 0%Z.
  pose proof (pow2_positive (exponent a)).
  destruct (Z.ltb_spec 0 (BigZ.to_Z (mantissa a))) as [Hsign%IZR_lt | Hsign%IZR_le]; nra.
Qed.

Lemma is_positive_ok a : is_positive a = true -> 0 < number a.
Proof. intros Ha. pose proof (is_positive_spec a) as Hsign. now rewrite Ha in Hsign. Qed.

Lemma at_most_ok a b : at_most a b = true -> number a <= number b.
Proof.
  unfold at_most. pose proof (is_positive_spec (a + - b)) as Hsign.
  destruct (is_positive _); [easy |]. autorewrite with number in Hsign. lra.
Qed.

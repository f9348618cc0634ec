(** Polynomials in the Chebyshev basis, with integer coefficients from the constant one upward. *)

From Coq Require Import Reals ZArith List Lra Lia.
From Bignums Require Import BigZ.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Analysis Dyadic.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

(** * The basis *)

Fixpoint recurrence (a b t : R) (n : nat) : R :=
  match n with O => a | S n => recurrence b (2 * t * b - a) t n end.

(** At [t = cos θ] these are [cos (n θ)] and [sin (n θ) / sin θ]. *)
Definition T (n : nat) (t : R) : R := recurrence 1 t t n.
Definition V (n : nat) (t : R) : R := recurrence 0 1 t n.

Lemma recurrence_step t n : forall a b,
  recurrence a b t (S (S n)) = 2 * t * recurrence a b t (S n) - recurrence a b t n.
Proof. induction n as [| n IH]; intros a b; [reflexivity | apply IH]. Qed.

Lemma T_step n t : T (S (S n)) t = 2 * t * T (S n) t - T n t.
Proof. apply recurrence_step. Qed.

Lemma V_step n t : V (S (S n)) t = 2 * t * V (S n) t - V n t.
Proof. apply recurrence_step. Qed.

Lemma two_step_induction (P : nat -> Prop) :
  P 0%nat -> P 1%nat -> (forall n, P n -> P (S n) -> P (S (S n))) -> forall n, P n.
Proof. intros H0 H1 Hstep n. enough (P n /\ P (S n)) by tauto. induction n; intuition. Qed.

Lemma T_cos n θ : T n (cos θ) = cos (INR n * θ).
Proof.
  induction n as [| | n IH0 IH1] using two_step_induction.
  - cbn. now rewrite Rmult_0_l, cos_0.
  - cbn. now rewrite Rmult_1_l.
  - rewrite T_step, IH0, IH1.
    replace (INR (S (S n)) * θ) with (INR (S n) * θ + θ) by (rewrite !S_INR; ring).
    replace (INR n * θ) with (INR (S n) * θ - θ) by (rewrite S_INR; ring).
    rewrite cos_plus, cos_minus. ring.
Qed.

Lemma T_by_V n t : T (S n) t = t * V (S n) t - V n t.
Proof.
  induction n as [| | n IH0 IH1] using two_step_induction; [cbn; ring .. |].
  rewrite T_step, IH0, IH1, !V_step. ring.
Qed.

Lemma T_derivative n t : is_derive (T n) t (INR n * V n t).
Proof.
  induction n as [| | n IH0 IH1] using two_step_induction.
  - unfold T. cbn. auto_derive; [easy | ring].
  - unfold T. cbn. auto_derive; [easy | ring].
  - apply (is_derive_ext (fun t => 2 * t * T (S n) t - T n t)); [intro; now rewrite T_step |].
    differentiate. rewrite T_by_V, V_step, !S_INR. ring.
Qed.

Lemma T_bounded n t : -1 <= t <= 1 -> Rabs (T n t) <= 1.
Proof. intros Ht. rewrite <- (cos_acos t Ht), T_cos. apply Rabs_le, COS_bound. Qed.

(** * Sums *)

Definition polynomial := list bigZ.

Fixpoint value_from (n : nat) (p : polynomial) (t : R) : R :=
  match p with [] => 0 | a :: p => whole a * T n t + value_from (S n) p t end.

Definition value : polynomial -> R -> R := value_from 0.

Fixpoint sum (p q : polynomial) : polynomial :=
  match p, q with
  | [], _ => q
  | _, [] => p
  | a :: p, b :: q => (a + b)%bigZ :: sum p q
  end.

Definition multiple (k : bigZ) : polynomial -> polynomial := map (BigZ.mul k).
Definition negation : polynomial -> polynomial := map BigZ.opp.
Definition weight : polynomial -> bigZ := fold_right (fun a rest => BigZ.abs a + rest)%bigZ 0%bigZ.

Lemma value_sum t p : forall q n, value_from n (sum p q) t = value_from n p t + value_from n q t.
Proof. induction p as [| a p IH]; intros [| b q] n; cbn [sum value_from]; rewrite ?IH, ?whole_add; ring. Qed.

Lemma value_multiple t k p : forall n, value_from n (multiple k p) t = whole k * value_from n p t.
Proof. unfold multiple. induction p as [| a p IH]; intros n; cbn [map value_from]; rewrite ?IH, ?whole_mul; ring. Qed.

Lemma value_negation t p : forall n, value_from n (negation p) t = - value_from n p t.
Proof. unfold negation. induction p as [| a p IH]; intros n; cbn [map value_from]; rewrite ?IH, ?whole_opp; ring. Qed.

Lemma weight_bounds t p : -1 <= t <= 1 -> forall n, Rabs (value_from n p t) <= whole (weight p).
Proof.
  intros Ht. unfold weight. induction p as [| a p IH]; intros n; cbn [fold_right value_from].
  - rewrite Rabs_R0, whole_0. lra.
  - eapply Rle_trans; [apply Rabs_triang |]. rewrite whole_add, whole_abs, Rabs_mult.
    pose proof (T_bounded n t Ht). pose proof (Rabs_pos (whole a)). specialize (IH (S n)). nra.
Qed.

(** * The ends *)

Definition end_value (sign : bigZ) : polynomial -> bigZ := fold_right (fun a rest => a + sign * rest)%bigZ 0%bigZ.

Lemma end_value_ok sign p : whole sign * whole sign = 1 -> value p (whole sign) = whole (end_value sign p).
Proof.
  intros Hsign. set (t := whole sign) in *.
  assert (HT : forall n, T (S n) t = t * T n t).
  { induction n as [| n IH]; [cbn; ring |].
    rewrite T_step, IH. transitivity (t * (t * T n t) + (t * t - 1) * T n t); [| rewrite Hsign]; ring. }
  enough (Hfrom : forall n, value_from n p t = T n t * whole (end_value sign p))
    by (unfold value; rewrite Hfrom; apply Rmult_1_l).
  unfold end_value. induction p as [| a p IH]; intros n; cbn [fold_right value_from].
  - rewrite whole_0. ring.
  - rewrite IH, HT, whole_add, whole_mul. fold t. ring.
Qed.

(** * Products

    With [t = cos θ], a product is half the sum of the [p_i q_j cos ((i + j) θ)] and the [p_i q_j cos ((j - i) θ)]. Both
    come from the same rows [p_i q]. *)

Definition rows (p q : polynomial) : list polynomial := map (fun a => multiple a q) p.
Definition shift_and_add (row rest : polynomial) : polynomial := sum row (0%bigZ :: rest).

(** The first [n] coefficients have negative indices, and are moved to the opposite ones. *)
Fixpoint mirror (n : nat) (p moved : polynomial) : polynomial :=
  match n with
  | O => shift_and_add p moved
  | S n => mirror n (tl p) (hd 0%bigZ p :: moved)
  end.

Definition by_sums : list polynomial -> polynomial := fold_right shift_and_add [].

Definition by_differences (rs : list polynomial) : polynomial :=
  mirror (length rs) (0%bigZ :: fold_left (fun rest row => shift_and_add row rest) rs []) [].

Definition twice_product (p q : polynomial) : polynomial := let rs := rows p q in sum (by_sums rs) (by_differences rs).

(** [|h (exp (i θ))|^2], where [h] is read in powers of its argument. *)
Definition squared_modulus (h : polynomial) : polynomial := by_differences (rows h h).

Section Waves.
  Variable θ : R.

  Fixpoint wave (p : polynomial) (φ : R) : R :=
    match p with [] => 0 | a :: p => whole a * cos φ + wave p (φ + θ) end.

  Lemma value_wave p : value p (cos θ) = wave p 0.
  Proof.
    enough (Hfrom : forall n, value_from n p (cos θ) = wave p (INR n * θ)).
    { unfold value. rewrite Hfrom. f_equal. apply Rmult_0_l. }
    induction p as [| a p IH]; intros n; cbn [value_from wave]; [easy |].
    rewrite IH, T_cos, S_INR. do 2 f_equal. ring.
  Qed.

  Lemma wave_sum p : forall q φ, wave (sum p q) φ = wave p φ + wave q φ.
  Proof. induction p as [| a p IH]; intros [| b q] φ; cbn [sum wave]; rewrite ?IH, ?whole_add; ring. Qed.

  Lemma wave_multiple k p : forall φ, wave (multiple k p) φ = whole k * wave p φ.
  Proof. unfold multiple. induction p as [| a p IH]; intros φ; cbn [map wave]; rewrite ?IH, ?whole_mul; ring. Qed.

  Lemma wave_shift_and_add row rest φ : wave (shift_and_add row rest) φ = wave row φ + wave rest (φ + θ).
  Proof. unfold shift_and_add. rewrite wave_sum. cbn [wave]. rewrite whole_0. ring. Qed.

  Lemma wave_phase p : forall φ, wave p φ = cos φ * wave p 0 + sin φ * wave p (PI / 2).
  Proof.
    induction p as [| a p IH]; intros φ; cbn [wave]; [ring |].
    rewrite (IH (φ + θ)), (IH (0 + θ)), (IH (PI / 2 + θ)), !cos_plus, !sin_plus, cos_0, sin_0, cos_PI2, sin_PI2. ring.
  Qed.

  Lemma wave_mirror n : forall p moved, wave (mirror n p moved) 0 = wave p (- (INR n * θ)) + wave moved (INR n * θ + θ).
  Proof.
    induction n as [| n IH]; intros p moved; cbn [mirror].
    - rewrite wave_shift_and_add. cbn [INR]. now rewrite Rmult_0_l, Ropp_0.
    - rewrite IH. replace (INR (S n) * θ) with (INR n * θ + θ) by (rewrite S_INR; ring).
      destruct p as [| a p]; cbn [hd tl wave]; [rewrite whole_0; ring |].
      rewrite cos_neg. replace (- (INR n * θ + θ) + θ) with (- (INR n * θ)) by ring. ring.
  Qed.

  Lemma wave_by_sums p q : forall φ,
    wave (by_sums (rows p q)) φ = wave p φ * wave q 0 - wave p (PI / 2 + φ) * wave q (PI / 2).
  Proof.
    unfold by_sums, rows. induction p as [| a p IH]; intros φ; cbn [map fold_right wave]; [ring |].
    rewrite wave_shift_and_add, IH, wave_multiple, (wave_phase q φ), Rplus_assoc, cos_plus, cos_PI2, sin_PI2. ring.
  Qed.

  Lemma wave_stacked q p : forall rest φ,
    wave (fold_left (fun rest row => shift_and_add row rest) (rows p q) rest) (- (INR (length p) * θ) + θ - φ)
    = wave rest (- φ + θ) + wave p φ * wave q 0 + wave p (PI / 2 + φ) * wave q (PI / 2).
  Proof.
    unfold rows. induction p as [| a p IH]; intros rest φ; cbn [map fold_left wave length].
    - rewrite !Rmult_0_l, !Rplus_0_r. f_equal. cbn. ring.
    - replace (- (INR (S (length p)) * θ) + θ - φ) with (- (INR (length p) * θ) + θ - (φ + θ)) by (rewrite S_INR; ring).
      rewrite IH. replace (- (φ + θ) + θ) with (- φ) by ring.
      rewrite wave_shift_and_add, wave_multiple, (wave_phase q (- φ)), (Rplus_assoc (PI / 2)).
      rewrite cos_plus, cos_neg, sin_neg, cos_PI2, sin_PI2. ring.
  Qed.

  Lemma wave_by_differences p q :
    wave (by_differences (rows p q)) 0 = wave p 0 * wave q 0 + wave p (PI / 2) * wave q (PI / 2).
  Proof.
    unfold by_differences. rewrite wave_mirror. cbn [wave]. rewrite (map_length _ p : length (rows p q) = _).
    pose proof (wave_stacked q p [] 0) as Hstacked. rewrite Rminus_0_r, Rplus_0_r in Hstacked.
    rewrite Hstacked, whole_0. cbn [wave]. ring.
  Qed.
End Waves.

Lemma value_twice_product p q t : -1 <= t <= 1 -> value (twice_product p q) t = 2 * value p t * value q t.
Proof.
  intros Ht. rewrite <- (cos_acos t Ht), !value_wave. unfold twice_product.
  rewrite wave_sum, wave_by_sums, wave_by_differences, Rplus_0_r. ring.
Qed.

Lemma squared_modulus_nonnegative h t : -1 <= t <= 1 -> 0 <= value (squared_modulus h) t.
Proof.
  intros Ht. rewrite <- (cos_acos t Ht), value_wave. unfold squared_modulus. rewrite wave_by_differences. nra.
Qed.

(** * Derivatives *)

(** Given the coefficients [c] from index [k] on, those from [k - 1] on of [a_(k-1) = a_(k+1) + k c_k]. *)
Fixpoint slopes (k : bigZ) (p : polynomial) : polynomial :=
  match p with
  | [] => []
  | c :: p => let rest := slopes (k + 1) p in (hd 0 (tl rest) + k * c)%bigZ :: rest
  end.

Definition derivative (p : polynomial) : polynomial :=
  let a := slopes 1 (tl p) in hd 0%bigZ a :: multiple 2 (tl a).

Lemma value_from_head n p t : value_from n p t = whole (hd 0%bigZ p) * T n t + value_from (S n) (tl p) t.
Proof. destruct p; cbn [hd tl value_from]; rewrite ?whole_0; ring. Qed.

Lemma slopes_ok t p : forall k n, whole k = INR n ->
  is_derive (value_from n p) t
    (whole (hd 0%bigZ (slopes k p)) * V n t + whole (hd 0%bigZ (tl (slopes k p))) * V (S n) t
     + 2 * value_from (S n) (tl (tl (slopes k p))) t).
Proof.
  induction p as [| c p IH]; intros k n Hk; cbn [slopes hd tl value_from].
  - rewrite whole_0. auto_derive; [easy | ring].
  - specialize (IH (k + 1)%bigZ (S n) ltac:(now rewrite whole_add, whole_1, S_INR, Hk)).
    pose proof (T_derivative n t) as HT.
    differentiate. rewrite (value_from_head (S n) (tl _)).
    rewrite whole_add, whole_mul, Hk, T_by_V, V_step. ring.
Qed.

Lemma derivative_ok p t : is_derive (value p) t (value (derivative p) t).
Proof.
  apply (is_derive_ext (fun t => whole (hd 0%bigZ p) * 1 + value_from 1 (tl p) t)).
  { intro s. symmetry. apply (value_from_head 0). }
  pose proof (slopes_ok t (tl p) 1 1 eq_refl) as Hslopes.
  differentiate. unfold value, derivative. cbn [value_from].
  rewrite value_multiple, (value_from_head 1 (tl _)). change (whole 2) with 2. unfold T, V. cbn [recurrence]. ring.
Qed.

(** * Rounding *)

Definition cut (places : bigZ) (a : bigZ) : bigZ :=
  if (a <? 0)%bigZ then (- BigZ.shiftr (- a) places)%bigZ else BigZ.shiftr a places.

Lemma cut_ok n a : (0 <= n)%Z -> Rabs (whole a - whole (cut (BigZ.of_Z n) a) * pow2 n) <= pow2 n.
Proof.
  intros Hn. unfold whole, cut. rewrite pow2_whole, <- mult_IZR, <- minus_IZR, <- abs_IZR by easy. apply IZR_le.
  assert (0 < 2 ^ n)%Z by now apply Z.pow_pos_nonneg.
  destruct (a <? 0)%bigZ;
    rewrite ?BigZ.spec_opp, BigZ.spec_shiftr, ?BigZ.spec_opp, BigZ.spec_of_Z, Z.shiftr_div_pow2 by easy.
  all: Z.div_mod_to_equations; lia.
Qed.

(** Cuts each coefficient toward zero, and drops the zeros at the high end. *)
Fixpoint shorten (places : bigZ) (p : polynomial) : polynomial :=
  match p with
  | [] => []
  | a :: p =>
    let a := cut places a in
    match shorten places p with
    | [] => if (a =? 0)%bigZ then [] else a :: []
    | rest => a :: rest
    end
  end.

Lemma shorten_ok n t p : (0 <= n)%Z -> -1 <= t <= 1 -> forall k,
  Rabs (value_from k p t - value_from k (shorten (BigZ.of_Z n) p) t * pow2 n) <= INR (length p) * pow2 n.
Proof.
  intros Hn Ht. induction p as [| a p IH]; intros k.
  - cbn. apply Rabs_le. lra.
  - set (b := cut (BigZ.of_Z n) a). set (rest := shorten (BigZ.of_Z n) p) in *.
    replace (value_from k (shorten _ (a :: p)) t) with (whole b * T k t + value_from (S k) rest t).
    2: { cbn [shorten]. fold b rest. destruct rest; [| easy]. destruct (b =? 0)%bigZ eqn:Hb; [| easy].
         rewrite (whole_eqb _ _ Hb), whole_0. cbn [value_from]. ring. }
    assert (Hhead : Rabs ((whole a - whole b * pow2 n) * T k t) <= pow2 n * 1).
    { rewrite Rabs_mult. apply Rmult_le_compat; try apply Rabs_pos; [now apply cut_ok | now apply T_bounded]. }
    specialize (IH (S k)). apply Rabs_le_between in IH, Hhead. cbn [length value_from]. rewrite S_INR. apply Rabs_le.
    lra.
Qed.

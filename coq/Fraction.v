(** Exact fractions, the real numbers that they stand for, and their models. *)

From Coq Require Import Reals ZArith Bool QArith Qreals List Lra Lia.
From Bignums Require Import BigN BigZ BigQ.
From Numcert Require Import Analysis Dyadic Chebyshev Model.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

Definition ratio (q : bigQ) : R := Q2R (BigQ.to_Q q).

Lemma ratio_whole n : ratio (BigQ.Qz n) = whole n.
Proof. unfold ratio, whole, Q2R. cbn [BigQ.to_Q Qnum Qden]. field. Qed.

Definition of_Z (n : Z) : bigQ := BigQ.Qz (BigZ.of_Z n).

Lemma ratio_of_Z n : ratio (of_Z n) = IZR n.
Proof. unfold of_Z. now rewrite ratio_whole, whole_of_Z. Qed.

Lemma ratio_red q : ratio (BigQ.red q) = ratio q.
Proof. apply Qeq_eqR, BigQ.spec_red. Qed.

Lemma ratio_opp q : ratio (BigQ.opp q) = - ratio q.
Proof. unfold ratio. now rewrite (Qeq_eqR _ _ (BigQ.spec_opp q)), Q2R_opp. Qed.

Lemma ratio_add p q : ratio (BigQ.add p q) = ratio p + ratio q.
Proof. unfold ratio. now rewrite (Qeq_eqR _ _ (BigQ.spec_add p q)), Q2R_plus. Qed.

Lemma ratio_sub p q : ratio (BigQ.sub p q) = ratio p - ratio q.
Proof. unfold ratio. now rewrite (Qeq_eqR _ _ (BigQ.spec_sub p q)), Q2R_minus. Qed.

Lemma ratio_mul p q : ratio (BigQ.mul p q) = ratio p * ratio q.
Proof. unfold ratio. now rewrite (Qeq_eqR _ _ (BigQ.spec_mul p q)), Q2R_mult. Qed.

(** Both sides are 0 at 0. *)
Lemma ratio_inv q : ratio (BigQ.inv q) = / ratio q.
Proof.
  unfold ratio. rewrite (Qeq_eqR _ _ (BigQ.spec_inv q)).
  destruct (Qeq_dec (BigQ.to_Q q) 0) as [Hzero | Hnonzero]; [| now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ (Qinv_comp _ _ Hzero)), (Qeq_eqR _ _ Hzero). change (/ 0)%Q with 0%Q.
  now rewrite RMicromega.Q2R_0, Rinv_0.
Qed.

Definition power (q : bigQ) (n : nat) : bigQ := BigQ.power q (Z.of_nat n).

Lemma ratio_power q n : ratio (power q n) = ratio q ^ n.
Proof.
  unfold ratio, power. rewrite (Qeq_eqR _ _ (BigQ.spec_power q _)), RMicromega.Q2RpowerRZ by (right; lia).
  symmetry. apply pow_powerRZ.
Qed.

#[export] Hint Rewrite ratio_of_Z ratio_red ratio_opp ratio_add ratio_sub ratio_mul ratio_inv ratio_power : ratio.

Definition sign (q : bigQ) : comparison := BigQ.compare q (of_Z 0).

Lemma sign_spec q : CompareSpec (ratio q = 0) (ratio q < 0) (0 < ratio q) (sign q).
Proof.
  rewrite <- (ratio_of_Z 0). unfold sign, ratio. rewrite BigQ.spec_compare.
  destruct (Qcompare_spec (BigQ.to_Q q) (BigQ.to_Q (of_Z 0))); constructor; auto using Qeq_eqR, Qlt_Rlt.
Qed.

Definition is_zero (q : bigQ) : bool := match sign q with Eq => true | _ => false end.

Lemma is_zero_spec q : reflect (ratio q = 0) (is_zero q).
Proof. apply iff_reflect. unfold is_zero. destruct (sign_spec q); split; easy || lra. Qed.

(** [n / d] to about [bits] places, and exactly if [d] is a power of two. *)
Definition divided (bits : Z) (n d : bigZ) : model :=
  let places := BigZ.to_Z (BigZ.log2 d) in
  if (step_between places 0 =? d)%bigZ then constant (Dyadic n (- places))
  else
    let k := Z.max 0 (bits + places - BigZ.to_Z (BigZ.log2 (BigZ.abs n))) in
    Model [(n * step_between k 0 / d)%bigZ] 1 (- k).

Lemma divided_ok bits n d t : (0 < BigZ.to_Z d)%Z -> contains (divided bits n d) t (whole n / whole d).
Proof.
  intros Hd. assert (Hpositive : 0 < whole d) by now apply IZR_lt.
  assert (Hstep : forall k, (0 <= k)%Z -> whole (step_between k 0) = pow2 k).
  { intros k Hk. rewrite <- (step_between_ok k 0 Hk). symmetry. apply Rmult_1_r. }
  assert (Hinverse : forall k, pow2 (- k) = / pow2 k) by (intro; apply Flocq.Core.Raux.bpow_opp).
  unfold divided. set (places := BigZ.to_Z (BigZ.log2 d)). destruct (_ =? d)%bigZ eqn:Hpower.
  - rewrite <- (whole_eqb _ _ Hpower), Hstep by (unfold places; rewrite BigZ.spec_log2; apply Z.log2_nonneg).
    unfold Rdiv. rewrite <- Hinverse. apply (constant_ok (Dyadic n (- places))).
  - set (k := Z.max 0 _). set (scaled := (n * _)%bigZ). open_models. cbn [value_from T recurrence].
    pose proof (pow2_positive k).
    replace (_ - _) with ((whole scaled - whole (scaled / d) * whole d) / whole d * pow2 (- k))
      by (unfold scaled at 1; rewrite whole_mul, Hstep, Hinverse by lia; field; lra).
    apply in_units, (quotient_bound _ _ _ _ Hpositive); [apply Rle_abs |].
    unfold whole. rewrite BigZ.spec_div, <- !mult_IZR, <- minus_IZR, <- abs_IZR. apply IZR_le.
    change (BigZ.to_Z 1) with 1%Z. Z.div_mod_to_equations. lia.
Qed.

Definition of_fraction (bits : Z) (q : bigQ) : model :=
  match BigQ.red q with
  | BigQ.Qz n => constant (Dyadic n 0)
  | BigQ.Qq n d => if (d =? BigN.zero)%bigN then constant (integer 0) else divided bits n (BigZ.Pos d)
  end.

Lemma of_fraction_ok bits q t : contains (of_fraction bits q) t (ratio q).
Proof.
  rewrite <- ratio_red. unfold of_fraction. destruct (BigQ.red q) as [n | n d].
  - rewrite ratio_whole, <- (Rmult_1_r (whole n)). apply (constant_ok (Dyadic n 0)).
  - unfold ratio. cbn [BigQ.to_Q]. destruct (d =? BigN.zero)%bigN eqn:Hd.
    + rewrite RMicromega.Q2R_0. apply integer_ok.
    + rewrite BigN.spec_eqb, BigN.spec_0 in Hd. pose proof (BigN.spec_pos d).
      unfold Q2R. cbn [Qnum Qden]. rewrite Z2Pos.id by lia. apply (divided_ok bits n (BigZ.Pos d)). cbn [BigZ.to_Z].
      lia.
Qed.

#[export] Hint Resolve of_fraction_ok : models.
#[global] Opaque of_fraction.

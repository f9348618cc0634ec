(** The lemmas behind the rules, about real functions alone. *)

From Coq Require Import Reals Lra Lia.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Special.
Open Scope R_scope.

(** Loading Coquelicot turns bullets off. *)
#[export] Set Bullet Behavior "Strict Subproofs".

(** Turns each bound on an absolute value into two inequalities. *)
Ltac split_bounds :=
  repeat match goal with H : Rabs _ <= _ |- _ => apply Rabs_le_between in H end;
  try apply Rabs_le.

(** [auto_derive], with the derivatives that the context knows. The last goal is an equation between reals. *)
Ltac differentiate :=
  auto_derive;
  [ repeat split; try (eexists; eassumption); try assumption
  | repeat match goal with
      H : is_derive _ _ ?d |- context [Derive ?f ?t] => rewrite (is_derive_unique f t d H)
    end ].

Definition between (a b x : R) : Prop := Rmin a b <= x <= Rmax a b.

Lemma between_cases a b x : between a b x <-> a <= x <= b \/ b <= x <= a.
Proof. unfold between, Rmin, Rmax. destruct (Rle_dec a b); lra. Qed.

Lemma product_bound a b A B : Rabs a <= A -> Rabs b <= B -> Rabs (a * b) <= A * B.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. Qed.

Lemma quotient_bound a b A m : 0 < m -> m <= Rabs b -> Rabs a <= A * m -> Rabs (a / b) <= A.
Proof.
  intros Hm Hb Ha. pose proof (Rabs_pos a). assert (0 <= A) by nra.
  unfold Rdiv. rewrite Rabs_mult, Rabs_inv. apply Rle_div_l; nra.
Qed.

Lemma abs_as_max y : Rabs y = Rmax y (- y).
Proof. unfold Rabs, Rmax. destruct (Rcase_abs y), (Rle_dec y (- y)); lra. Qed.

Lemma exp_monotonic x y : x <= y -> exp x <= exp y.
Proof. intros [Hxy%exp_increasing | ->]; lra. Qed.

Lemma mean_value (f f' : R -> R) a b L :
  (forall x, between a b x -> is_derive f x (f' x) /\ Rabs (f' x) <= L) -> Rabs (f b - f a) <= L * Rabs (b - a).
Proof.
  intros Hf. destruct (MVT_abs f f' a b) as (c & -> & Hc).
  - intros c Hc. now apply is_derive_Reals, Hf.
  - apply Rmult_le_compat_r; [apply Rabs_pos | now apply Hf].
Qed.

Lemma mean_value_within (f f' : R -> R) a b L d :
  (forall x, Rabs (x - a) <= d -> is_derive f x (f' x) /\ Rabs (f' x) <= L) ->
  Rabs (b - a) <= d -> Rabs (f b - f a) <= L * d.
Proof.
  intros Hf Hb. assert (HL : 0 <= L) by (eapply Rle_trans; [apply Rabs_pos | apply (Hf b Hb)]).
  eapply Rle_trans; [apply (mean_value f f' a b L) | now apply Rmult_le_compat_l].
  intros x Hx%between_cases. apply Hf. split_bounds. lra.
Qed.

(** A function with a small derivative stays near its value at 1. *)
Lemma drift (f f' : R -> R) r t : -1 <= t <= 1 ->
  (forall s, -1 <= s <= 1 -> is_derive f s (f' s) /\ Rabs (f' s) <= r) -> Rabs (f t - f 1) <= r * (1 - t).
Proof.
  intros Ht Hf. replace (1 - t) with (Rabs (t - 1)) by (rewrite Rabs_left1; lra).
  apply (mean_value f f'). intros s Hs%between_cases. apply Hf. lra.
Qed.

Lemma drift_across (f f' : R -> R) r t : -1 <= t <= 1 ->
  (forall s, -1 <= s <= 1 -> is_derive f s (f' s) /\ Rabs (f' s) <= r) -> Rabs (f t - f 1) <= 2 * r.
Proof.
  intros Ht Hf. pose proof (drift f f' r t Ht Hf). destruct (Hf t Ht) as [_ Hr]. pose proof (Rabs_pos (f' t)). nra.
Qed.

Lemma root_error y h m d : 0 <= d < m -> m <= h -> Rabs (y - h * h) <= d * m -> 0 < y /\ Rabs (sqrt y - h) <= d.
Proof.
  intros Hd Hh Hy. assert (Hpositive : 0 < y) by (split_bounds; nra). split; [easy |].
  pose proof (sqrt_pos y). rewrite <- (sqrt_sqrt y) in Hy by lra.
  replace (sqrt y - h) with ((sqrt y * sqrt y - h * h) / (sqrt y + h)) by (field; lra).
  apply (quotient_bound _ _ _ m); [lra | rewrite Rabs_pos_eq; lra | easy].
Qed.

(** In this section [p] is the polynomial of the operand, and [y] is its true value at [t], within [d] of that. *)
Section Guesses.
  Variables (p p' : R -> R) (t y d : R).
  Hypothesis Hp : forall s, is_derive p s (p' s).
  Hypothesis Ht : -1 <= t <= 1.
  Hypothesis Hy : Rabs (y - p t) <= d.

  (** For a function [F] whose derivative [G] is known, and a guess [h] for [F ∘ p]. *)
  Lemma primitive_error (F G h h' : R -> R) start r L :
    (forall s, is_derive h s (h' s)) ->
    (forall s z, -1 <= s <= 1 -> Rabs (z - p s) <= d -> is_derive F z (G z) /\ Rabs (G z) <= L) ->
    (forall s, -1 <= s <= 1 -> Rabs (h' s - G (p s) * p' s) <= r) ->
    Rabs (h 1 - F (p 1)) <= start ->
    Rabs (F y - h t) <= start + 2 * r + L * d.
  Proof.
    intros Hh HF Hr Hstart.
    pose proof (mean_value_within F G (p t) y L d (fun z => HF t z Ht) Hy).
    assert (Rabs ((h t - F (p t)) - (h 1 - F (p 1))) <= 2 * r); [| split_bounds; lra].
    apply (drift_across (fun s => h s - F (p s)) (fun s => h' s - G (p s) * p' s) r t Ht).
    intros s Hs. split; [| now apply Hr]. specialize (Hh s). specialize (Hp s).
    destruct (HF s (p s) Hs) as [HG _]; [split_bounds; lra |]. differentiate. ring.
  Qed.

  (** [h exp (- p)] is nearly constant. [A] bounds the ratio of two values of [exp p]. *)
  Lemma exp_error (h h' : R -> R) start r A H :
    (forall s, is_derive h s (h' s)) ->
    (forall s, -1 <= s <= 1 -> exp (p t - p s) <= A) ->
    (forall s, -1 <= s <= 1 -> Rabs (h' s - p' s * h s) <= r) ->
    Rabs (h 1 - exp (p 1)) <= start -> Rabs (h t) <= H -> d <= 1 ->
    Rabs (exp y - h t) <= (start + 2 * r) * A + 3 * (H + (start + 2 * r) * A) * d.
  Proof.
    intros Hh HA Hr Hstart HH Hd. set (E := (start + 2 * r) * A).
    assert (Hratio : forall s, -1 <= s <= 1 -> Rabs (exp (p t - p s)) <= A).
    { intros s Hs. rewrite Rabs_pos_eq by apply Rlt_le, exp_pos. now apply HA. }
    assert (HE : Rabs (h t - exp (p t)) <= E).
    { assert (Hdrift : Rabs (h t * exp (p t - p t) - h 1 * exp (p t - p 1)) <= 2 * (r * A)).
      { set (c := p t) in *.
        apply (drift_across (fun s => h s * exp (c - p s)) (fun s => (h' s - p' s * h s) * exp (c - p s)) _ t Ht).
        intros s Hs. split; [| apply product_bound; auto].
        specialize (Hh s). specialize (Hp s). differentiate. unfold Rminus. ring. }
      pose proof (product_bound _ _ _ _ Hstart (Hratio 1 ltac:(lra))) as Hfirst.
      rewrite Rmult_minus_distr_r, <- exp_plus, Rplus_minus in Hfirst.
      rewrite Rminus_eq_0, exp_0 in Hdrift. unfold E. split_bounds. lra. }
    assert (Rabs (exp y - exp (p t)) <= 3 * (H + E) * d); [| split_bounds; lra].
    apply (mean_value_within exp exp); [| easy]. intros z Hz. split; [apply is_derive_exp |].
    rewrite Rabs_pos_eq by apply Rlt_le, exp_pos. split_bounds.
    apply Rle_trans with (exp (1 + p t)); [apply exp_monotonic; lra |].
    rewrite exp_plus. pose proof exp_le_3. pose proof (exp_pos (p t)). nra.
  Qed.

  (** The point [(c, s)], turned back by the angle [p], is nearly constant. *)
  Lemma circle_error (c c' s s' : R -> R) start_c start_s rc rs :
    (forall u, is_derive c u (c' u)) -> (forall u, is_derive s u (s' u)) ->
    (forall u, -1 <= u <= 1 -> Rabs (c' u + p' u * s u) <= rc) ->
    (forall u, -1 <= u <= 1 -> Rabs (s' u - p' u * c u) <= rs) ->
    Rabs (c 1 - cos (p 1)) <= start_c -> Rabs (s 1 - sin (p 1)) <= start_s ->
    let E := start_c + start_s + 2 * (rc + rs) + d in Rabs (cos y - c t) <= E /\ Rabs (sin y - s t) <= E.
  Proof.
    intros Hc Hs Hrc Hrs Hc1 Hs1 E.
    assert (Hturn : forall a b A B θ, Rabs a <= A -> Rabs b <= B -> Rabs (a * cos θ - b * sin θ) <= A + B).
    { intros a b A B θ Ha Hb.
      pose proof (product_bound _ _ _ _ Ha (Rabs_le _ 1 (COS_bound θ))).
      pose proof (product_bound _ _ _ _ Hb (Rabs_le _ 1 (SIN_bound θ))). split_bounds. lra. }
    assert (Hangle : forall β, Rabs (c t * cos (β - p t) - s t * sin (β - p t) - cos β) <= E - d).
    { intros β.
      assert (Hdrift := drift_across (fun u => c u * cos (β - p u) - s u * sin (β - p u))
        (fun u => (c' u + p' u * s u) * cos (β - p u) - (s' u - p' u * c u) * sin (β - p u)) (rc + rs) t Ht).
      lapply Hdrift; clear Hdrift.
      - intros Hdrift. pose proof (Hturn _ _ _ _ (β - p 1) Hc1 Hs1).
        pose proof (cos_plus (p 1) (β - p 1)) as Hβ. rewrite Rplus_minus in Hβ. unfold E. split_bounds. lra.
      - intros u Hu. split; [| apply Hturn; auto].
        specialize (Hc u). specialize (Hs u). specialize (Hp u). differentiate. unfold Rminus. ring. }
    assert (Hcos : Rabs (cos y - cos (p t)) <= 1 * d).
    { apply (mean_value_within cos (fun z => - sin z)); [| easy].
      intros z _. split; [apply is_derive_cos | rewrite Rabs_Ropp; apply Rabs_le, SIN_bound]. }
    assert (Hsin : Rabs (sin y - sin (p t)) <= 1 * d).
    { apply (mean_value_within sin cos); [| easy]. intros z _.
      split; [apply is_derive_sin | apply Rabs_le, COS_bound]. }
    pose proof (Hangle (p t)) as Hfirst. rewrite Rminus_eq_0, cos_0, sin_0 in Hfirst.
    pose proof (Hangle (p t - PI / 2)) as Hsecond. replace (p t - PI / 2 - p t) with (- (PI / 2)) in Hsecond by ring.
    rewrite cos_neg, sin_neg, cos_minus, cos_PI2, sin_PI2 in Hsecond. split; split_bounds; lra.
  Qed.
End Guesses.

(** If [f] vanishes at 1 and [f'] has a zero of order [k] there, then [f] has one of order [k + 1]. *)
Lemma deflation_error (f f' h h' : R -> R) k r t : -1 <= t <= 1 -> f 1 = 0 ->
  (forall s, is_derive h s (h' s)) ->
  (forall s, -1 <= s <= 1 -> is_derive f s (f' s)) ->
  (forall s, -1 <= s <= 1 ->
     exists g, f' s = (1 - s) ^ k * g /\ Rabs (g + INR (S k) * h s - (1 - s) * h' s) <= r) ->
  exists g, f t = (1 - t) ^ S k * g /\ Rabs (g - h t) <= r.
Proof.
  intros Ht Hzero Hh Hf Hr.
  assert (0 <= r) by (destruct (Hr t Ht) as (g & _ & Hg); split_bounds; lra).
  destruct (Req_dec t 1) as [-> | Hinner].
  { exists (h 1). rewrite Hzero, !Rminus_eq_0, Rabs_R0. cbn. lra. }
  assert (Hpower : 0 < (1 - t) ^ S k) by (apply pow_lt; lra).
  exists (f t / (1 - t) ^ S k). split; [field; lra |].
  replace (f t / _ - h t) with ((f t - (1 - t) ^ S k * h t) / (1 - t) ^ S k) by (field; lra).
  apply (quotient_bound _ _ _ _ Hpower); [apply Rle_abs |].
  assert (Hmean := mean_value (fun s => f s - (1 - s) ^ S k * h s)
    (fun s => f' s + (1 - s) ^ k * (INR (S k) * h s - (1 - s) * h' s)) 1 t ((1 - t) ^ k * r)).
  lapply Hmean; clear Hmean.
  - rewrite Hzero, (Rabs_left1 (t - 1)) by lra. cbn [pow]. intros Hmean. split_bounds. lra.
  - intros s Hs%between_cases. assert (Hrange : -1 <= s <= 1) by lra. split.
    + specialize (Hf s Hrange). specialize (Hh s). differentiate. unfold Rminus. cbn [pow INR]. ring.
    + destruct (Hr s Hrange) as (g & -> & Hg). rewrite <- Rmult_plus_distr_l. apply product_bound.
      * rewrite Rabs_pos_eq by (apply pow_le; lra). apply pow_incr. lra.
      * split_bounds. lra.
Qed.

(** * Pieces *)

(** The piece from [a] to [b]. It has [a] at [t = 1]. *)
Definition place (a b t : R) : R := (a + b) * / 2 + (a - b) * / 2 * t.

Lemma place_onto a b x : between a b x -> exists t, -1 <= t <= 1 /\ x = place a b t.
Proof.
  intros Hx%between_cases. unfold place. destruct (Req_dec a b) as [-> | Hab]; [exists 0; lra |].
  set (t := (2 * x - a - b) / (a - b)). assert (t * (a - b) = 2 * x - a - b) by (unfold t; field; lra).
  exists t. destruct (Rlt_dec a b); repeat split; nra.
Qed.

(** The integral over a piece, from a rough antiderivative [G] in [t]. *)
Lemma integral_error (f G G' : R -> R) a b r :
  (forall x, between a b x -> continuous f x) ->
  (forall t, is_derive G t (G' t) /\ continuous G' t) ->
  (forall t, -1 <= t <= 1 -> Rabs (f (place a b t) - G' t) <= r) ->
  exists mean, RInt f a b = (b - a) * / 2 * mean /\ Rabs (mean - (G 1 - G (-1))) <= 2 * r.
Proof.
  intros Hf HG Hr. set (u := (a - b) * / 2). set (v := (a + b) * / 2).
  assert (Hplace : forall t, place a b t = u * t + v) by (intro; unfold place, u, v; ring).
  assert (Hcomposed : ex_RInt (fun t => f (u * t + v)) (-1) 1).
  { apply (ex_RInt_continuous (V := R_CompleteNormedModule)). intros t Ht%between_cases.
    apply (continuous_comp (fun t => u * t + v) f).
    - apply (ex_derive_continuous (V := R_NormedModule)). now auto_derive.
    - apply Hf, between_cases. unfold u, v. destruct (Rle_dec a b); [left | right]; nra. }
  assert (Hrough : is_RInt G' (-1) 1 (G 1 - G (-1))) by (apply (is_RInt_derive G G'); intros; apply HG).
  exists (RInt (fun t => f (u * t + v)) (-1) 1). split.
  - assert (Hwhole : ex_RInt f a b) by now apply (ex_RInt_continuous (V := R_CompleteNormedModule)).
    assert (Hchange := RInt_comp_lin f u v (-1) 1).
    replace (u * -1 + v) with b in Hchange by (unfold u, v; field).
    replace (u * 1 + v) with a in Hchange by (unfold u, v; field).
    rewrite <- (opp_RInt_swap f b a), <- Hchange, (RInt_scal _ _ _ u Hcomposed) by now apply ex_RInt_swap.
    unfold opp, scal, u. cbn. unfold mult. cbn. ring.
  - replace (2 * r) with ((1 - -1) * r) by ring.
    apply (norm_RInt_le_const (fun t => f (u * t + v) - G' t) (-1) 1); [lra | |].
    + intros t Ht. rewrite <- Hplace. now apply Hr.
    + apply (is_RInt_minus _ _ _ _ _ _ (RInt_correct _ _ _ Hcomposed) Hrough).
Qed.

(** * The error function *)

Definition gauss (x : R) : R := exp (- (x * x)).
Definition erfc_factor : R := - (2 / sqrt PI).

Lemma erfc_0 : erfc 0 = 1.
Proof. unfold erfc. rewrite RInt_point. unfold zero. cbn. ring. Qed.

Lemma erfc_derivative x : is_derive erfc x (erfc_factor * gauss x).
Proof.
  assert (Hgauss : forall z, continuous gauss z).
  { intro z. apply (ex_derive_continuous (V := R_NormedModule)). unfold gauss. now auto_derive. }
  set (area := fun x => RInt gauss 0 x).
  assert (Harea : is_derive area x (gauss x)).
  { apply (is_derive_RInt gauss area 0); [| easy].
    apply filter_forall. intro z. now apply (RInt_correct gauss), (ex_RInt_continuous (V := R_CompleteNormedModule)). }
  change (is_derive (fun x => 1 - 2 / sqrt PI * area x) x (erfc_factor * gauss x)).
  clearbody area. differentiate. unfold erfc_factor. ring.
Qed.

(** [(2 x^2)^n / (2n - 1)!!], and the sum over [k < n] of [x (2 x^2)^k / (2k + 1)!!]. *)
Fixpoint erfc_term (n : nat) (x : R) : R :=
  match n with O => 1 | S n => erfc_term n x / (2 * INR n + 1) * (2 * (x * x)) end.

Fixpoint erfc_sum (n : nat) (x : R) : R :=
  match n with O => 0 | S n => erfc_sum n x + erfc_term n x / (2 * INR n + 1) * x end.

Lemma erfc_term_derivative n x : is_derive (fun x => erfc_term n x * x) x ((2 * INR n + 1) * erfc_term n x).
Proof.
  induction n as [| n IH]; cbn [erfc_term]; [cbn; auto_derive; [easy | ring] |].
  pose proof (pos_INR n). set (f := fun x => erfc_term n x * x).
  change (is_derive f x ((2 * INR n + 1) * erfc_term n x)) in IH.
  apply (is_derive_ext (fun x => f x / (2 * INR n + 1) * (2 * (x * x)))); [intro; unfold f; cbn; field; lra |].
  assert (Hf : f x = erfc_term n x * x) by easy. clearbody f. rewrite S_INR. differentiate. rewrite Hf. field. lra.
Qed.

Lemma erfc_sum_derivative n x : is_derive (erfc_sum n) x (1 - erfc_term n x + 2 * x * erfc_sum n x).
Proof.
  induction n as [| n IH]; cbn [erfc_sum erfc_term]; [auto_derive; [easy | ring] |].
  pose proof (pos_INR n). set (f := fun x => erfc_term n x * x).
  assert (Hterm : is_derive f x ((2 * INR n + 1) * erfc_term n x)) by apply erfc_term_derivative.
  apply (is_derive_ext (fun x => erfc_sum n x + f x / (2 * INR n + 1))); [intro; unfold f; cbn; field; lra |].
  clearbody f. differentiate. field. lra.
Qed.

Lemma erfc_term_monotonic n x y : x * x <= y * y -> 0 <= erfc_term n x <= erfc_term n y.
Proof.
  intros Hxy. induction n as [| n IH]; cbn [erfc_term]; [lra |].
  assert (0 < / (2 * INR n + 1)) by (apply Rinv_0_lt_compat; pose proof (pos_INR n); lra).
  unfold Rdiv. split; [apply Rmult_le_pos | apply Rmult_le_compat]; nra.
Qed.

Lemma erfc_series n x :
  Rabs (erfc x - (1 + erfc_factor * (gauss x * erfc_sum n x))) <= Rabs (erfc_factor * (erfc_term n x * x)).
Proof.
  assert (Hzero : erfc_sum n 0 = 0) by (induction n as [| n IH]; cbn [erfc_sum]; rewrite ?IH; ring).
  assert (Hmean := mean_value (fun x => erfc x - erfc_factor * (gauss x * erfc_sum n x))
    (fun x => erfc_factor * (gauss x * erfc_term n x)) 0 x (Rabs erfc_factor * (1 * Rabs (erfc_term n x)))).
  lapply Hmean; clear Hmean.
  - rewrite erfc_0, Hzero, Rminus_0_r, !Rabs_mult. intros Hmean. split_bounds. lra.
  - intros z Hz%between_cases. split.
    + pose proof (erfc_derivative z). pose proof (erfc_sum_derivative n z).
      generalize dependent erfc. intros F HF. unfold gauss in *. differentiate. ring.
    + apply product_bound; [lra |]. apply product_bound.
      * unfold gauss. rewrite Rabs_pos_eq, <- exp_0 by apply Rlt_le, exp_pos. apply exp_monotonic. nra.
      * pose proof (erfc_term_monotonic n z x ltac:(nra)). rewrite !Rabs_pos_eq; lra.
Qed.

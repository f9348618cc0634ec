(** Functions from guesses. A guess is a claimed model. Each rule tests the hypotheses of a lemma of [Analysis]. *)

From Coq Require Import Reals Bool Lra.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Special Analysis Dyadic Model Constants.
Open Scope R_scope.

Notation "'given' x := a 'in' b" := (match a with Some x => b | None => false end) (at level 200, x name).

(** Takes apart a test that has passed. *)
Ltac passed H :=
  cbv zeta in H;
  repeat match type of H with
  | match ?a with Some _ => _ | None => _ end = _ => destruct a eqn:?; [| discriminate H]
  end;
  repeat match goal with
  | Hboth : _ && _ = true |- _ => apply andb_prop in Hboth as [? ?]
  | Horder : at_most _ _ = true |- _ => apply at_most_ok in Horder; autorewrite with number in Horder
  | Hsign : is_positive _ = true |- _ => apply is_positive_ok in Hsign; autorewrite with number in Hsign
  end.

Ltac by_size t := apply (size_ok _ t); auto 8 with models.

Definition two : dyadic := integer 2.

Lemma number_two : number two = 2.
Proof. apply number_integer. Qed.

#[export] Hint Rewrite number_two : number.

Section Rules.
  Variable bits : Z.
  Let mul := mul bits.
  Let precision := precision_of (bits + 32).

  (** How far [h] is from [F ∘ u] at [t = 1]. *)
  Definition start_error (F : I.type -> I.type) (u h : model) : option dyadic :=
    distance (at_one h) (F (point (at_one u))).

  Lemma start_error_ok F f fine u h start :
    extends F f -> start_error (F fine) u h = Some start -> Rabs (centre h 1 - f (centre u 1)) <= number start.
  Proof. intros HF Hstart. rewrite <- !at_one_ok. eapply distance_ok; [exact Hstart | apply HF, point_ok]. Qed.

  Definition is_pi (h : model) : bool :=
    given m := as_model (I.pi precision) in at_most (size (sub m (exactly h))) (radius h).

  Lemma is_pi_ok h t : is_pi h = true -> -1 <= t <= 1 -> contains h t PI.
  Proof.
    unfold is_pi. intros Htest Ht. passed Htest. eapply Rle_trans; [| eassumption].
    by_size t. apply sub_ok; [| apply exactly_ok]. eapply as_model_ok; [eassumption | apply I.pi_correct].
  Qed.

  (** [y / z - h = (y - z h) / z] *)
  Definition is_quotient (u v squares h : model) : bool :=
    let m := clearance v squares in
    is_positive m && at_most (size (sub u (mul v (exactly h)))) (radius h * m).

  Lemma is_quotient_ok u v squares h t y z : is_quotient u v squares h = true ->
    -1 <= t <= 1 -> contains u t y -> contains v t z -> z <> 0 /\ contains h t (y / z).
  Proof.
    unfold is_quotient, mul. intros Htest Ht Hy Hz. passed Htest.
    pose proof (clearance_ok v squares t z Ht Hz) as Hclear.
    assert (z <> 0) by (intros ->; rewrite Rabs_R0 in Hclear; lra). split; [easy |].
    unfold contains. replace (y / z - centre h t) with ((y - z * centre h t) / z) by now field.
    eapply quotient_bound; [eassumption .. |]. eapply Rle_trans; [| eassumption]. by_size t.
  Qed.

  (** The squares give a floor under the guess. *)
  Definition is_sqrt (u squares h : model) : bool :=
    let m := floor (exactly h) squares in
    is_positive m && is_positive (m + - radius h) &&
    at_most (size (sub u (mul (exactly h) (exactly h)))) (radius h * m).

  Lemma is_sqrt_ok u squares h t y : is_sqrt u squares h = true ->
    -1 <= t <= 1 -> contains u t y -> 0 < y /\ contains h t (sqrt y).
  Proof.
    unfold is_sqrt, mul. intros Htest Ht Hy. passed Htest. set (m := number (floor _ _)) in *.
    assert (Hresidual : Rabs (y - centre h t * centre h t) <= number (radius h) * m).
    { eapply Rle_trans; [| eassumption]. by_size t. }
    apply (root_error y _ m); [split_bounds; nra | apply floor_ok with t; auto with models | easy].
  Qed.

  Definition is_exp (u h : model) : bool :=
    given start := start_error (I.exp precision) u h in
    given A := distance (integer 0) (I.exp (precision_of 30) (point (two * spread u))) in
    let r := size (sub (slope h) (mul (slope u) (exactly h))) in
    let E := ((start + two * r) * A)%dyadic in
    at_most (radius u) (integer 1) && at_most (E + integer 3 * (size (exactly h) + E) * radius u) (radius h).

  Lemma is_exp_ok u h t y : is_exp u h = true -> -1 <= t <= 1 -> contains u t y -> contains h t (exp y).
  Proof.
    unfold is_exp, mul. intros Htest Ht Hy. passed Htest. eapply Rle_trans; [| eassumption].
    apply (exp_error _ _ t y _ (centre_derivative u) Ht Hy _ _ _ _ _ _ (centre_derivative h)); try assumption.
    - intros s Hs.
      match goal with HA : distance _ _ = Some _ |- _ =>
        apply (fun HA => distance_ok _ _ _ _ HA (exp_extends _ _ _ (point_ok _))) in HA; autorewrite with number in HA
      end.
      pose proof (spread_ok u s _ Hs (contains_centre u t y s Hy)).
      pose proof (spread_ok u t _ Ht (contains_centre u t y t Hy)).
      apply Rle_trans with (exp (2 * number (spread u))); [apply exp_monotonic |]; split_bounds; lra.
    - intros s Hs. by_size s.
    - eapply start_error_ok; [apply exp_extends | eassumption].
    - by_size t.
  Qed.

  Definition is_circle (u c s : model) : bool :=
    given start_c := start_error (I.cos precision) u c in
    given start_s := start_error (sin_interval precision) u s in
    let rc := size (add (slope c) (mul (slope u) (exactly s))) in
    let rs := size (sub (slope s) (mul (slope u) (exactly c))) in
    let E := (start_c + start_s + two * (rc + rs) + radius u)%dyadic in
    at_most E (radius c) && at_most E (radius s).

  Lemma is_circle_ok u c s t y : is_circle u c s = true ->
    -1 <= t <= 1 -> contains u t y -> contains c t (cos y) /\ contains s t (sin y).
  Proof.
    unfold is_circle, mul. intros Htest Ht Hy. passed Htest.
    match goal with _ : ?E <= number (radius c) |- _ =>
      enough (Rabs (cos y - centre c t) <= E /\ Rabs (sin y - centre s t) <= E) by (unfold contains; lra)
    end.
    apply (circle_error _ _ t y _ (centre_derivative u) Ht Hy _ _ _ _ _ _ _ _ (centre_derivative c) (centre_derivative s)).
    - intros x Hx. by_size x.
    - intros x Hx. by_size x.
    - eapply start_error_ok; [apply cos_extends | eassumption].
    - eapply start_error_ok; [apply sin_extends | eassumption].
  Qed.

  (** [h' - u' / u = (u h' - u') / u], and all is multiplied by the floor [m] under [u]. *)
  Definition is_ln (u squares h : model) : bool :=
    given start := start_error (I.ln precision) u h in
    let m := floor u squares in
    let r := size (sub (mul (exactly u) (slope h)) (slope u)) in
    is_positive m && at_most (start * m + two * r + radius u) (radius h * m).

  Lemma is_ln_ok u squares h t y : is_ln u squares h = true ->
    -1 <= t <= 1 -> contains u t y -> 0 < y /\ contains h t (ln y).
  Proof.
    unfold is_ln, mul. intros Htest Ht Hy. passed Htest. pose proof (floor_ok u squares) as Hfloor.
    set (m := number (floor _ _)) in *. set (r := number (size _)) in *.
    split; [specialize (Hfloor t y Ht Hy); lra |]. eapply Rle_trans.
    - apply (primitive_error _ _ t y _ (centre_derivative u) Ht Hy ln (fun z => 1 / z) _ _ (number d) (r / m) (/ m)
        (centre_derivative h)).
      + intros s z Hs Hz. specialize (Hfloor s z Hs Hz). split; [auto_derive; lra |].
        apply (quotient_bound _ _ _ m); [easy | rewrite Rabs_pos_eq; lra | rewrite Rabs_R1, Rinv_l; lra].
      + intros s Hs. specialize (Hfloor s _ Hs (contains_centre u t y s Hy)).
        replace (_ - _) with ((centre u s * centre (slope h) s - centre (slope u) s) / centre u s) by (field; lra).
        apply (quotient_bound _ _ _ m); [easy | rewrite Rabs_pos_eq; lra |].
        replace (r / m * m) with r by (field; lra). by_size s.
      + eapply start_error_ok; [apply ln_extends | eassumption].
    - apply (Rmult_le_reg_r m); [easy |]. eapply Rle_trans; [| eassumption]. right. field. lra.
  Qed.

  (** [h' - u' / (1 + u^2)] is at most [(1 + u^2) h' - u'] in size. *)
  Definition is_atan (u h : model) : bool :=
    given start := start_error (I.atan precision) u h in
    let r := size (sub (mul (add (constant (integer 1)) (mul (exactly u) (exactly u))) (slope h)) (slope u)) in
    at_most (start + two * r + radius u) (radius h).

  Lemma is_atan_ok u h t y : is_atan u h = true -> -1 <= t <= 1 -> contains u t y -> contains h t (atan y).
  Proof.
    unfold is_atan, mul. intros Htest Ht Hy. passed Htest. eapply Rle_trans; [| eassumption].
    assert (Hdivide : forall a z A, Rabs a <= A -> Rabs (a / (1 + z * z)) <= A).
    { intros a z A Ha. apply (quotient_bound _ _ _ 1); [lra | rewrite Rabs_pos_eq; nra | lra]. }
    rewrite <- (Rmult_1_l (number (radius u))).
    apply (primitive_error _ _ t y _ (centre_derivative u) Ht Hy atan (fun z => 1 / (1 + z * z)) _ _ _ _ _
      (centre_derivative h)).
    - intros s z _ _. split; [auto_derive; [easy | field; nra] | apply Hdivide; rewrite Rabs_R1; lra].
    - intros s Hs. set (z := centre u s).
      replace (_ - _) with (((1 + z * z) * centre (slope h) s - centre (slope u) s) / (1 + z * z)) by (field; nra).
      apply Hdivide. unfold z. by_size s.
    - eapply start_error_ok; [apply atan_extends | eassumption].
  Qed.

  (** [w] is a guess for [exp (- u^2)]. The series for the value at one end has its own length and precision. *)
  Definition is_erfc (u : model) (terms : N) (series_bits : Z) (w h : model) : bool :=
    given start := start_error (erfc_interval terms (precision_of series_bits)) u h in
    given factor := as_model (factor_interval precision) in
    let rate := mul factor w in
    let r := size (sub (slope h) (mul rate (slope u))) in
    is_exp (neg (mul u u)) w && at_most (start + two * r + size rate * radius u) (radius h).

  Lemma is_erfc_ok u terms series_bits w h t y : is_erfc u terms series_bits w h = true ->
    -1 <= t <= 1 -> contains u t y -> contains h t (erfc y).
  Proof.
    unfold is_erfc, mul. intros Htest Ht Hy. passed Htest. eapply Rle_trans; [| eassumption].
    assert (Hrate : forall s z, -1 <= s <= 1 -> contains u s z -> contains (Model.mul bits m w) s (erfc_factor * gauss z)).
    { intros s z Hs Hz. apply mul_ok; [easy | eauto using as_model_ok, factor_interval_ok |].
      eapply is_exp_ok; [eassumption | easy | auto with models]. }
    apply (primitive_error _ _ t y _ (centre_derivative u) Ht Hy erfc (fun z => erfc_factor * gauss z) _ _ _ _ _
      (centre_derivative h)).
    - intros s z Hs Hz. split; [apply erfc_derivative | by_size s].
    - intros s Hs. pose proof (Hrate s _ Hs (contains_centre u t y s Hy)). by_size s.
    - eapply start_error_ok; [apply erfc_extends | eassumption].
  Qed.
End Rules.

(** Given: a floor [m] under [y - z]. Then [max y z - y] lies in [0, max (- m) 0]. *)
Definition leader (u v squares : model) : model :=
  let m := floor (sub u v) squares in if is_positive (- m) then widen u (- m) else u.

Definition greater (is_first : bool) (u v squares : model) : model :=
  if is_first then leader u v squares else leader v u squares.

Lemma leader_ok u v squares t y z :
  -1 <= t <= 1 -> contains u t y -> contains v t z -> contains (leader u v squares) t (Rmax y z).
Proof.
  intros Ht Hy Hz. pose proof (floor_ok _ squares t _ Ht (sub_ok _ _ _ _ _ Hy Hz)). unfold leader.
  pose proof (is_positive_spec (- floor (sub u v) squares)) as Hsign. rewrite number_opposite in Hsign.
  destruct (is_positive _); [| now rewrite Rmax_left by lra].
  apply (widen_ok _ _ _ _ _ Hy). rewrite number_opposite. unfold Rmax. destruct (Rle_dec y z); apply Rabs_le; lra.
Qed.

Lemma greater_ok is_first u v squares t y z :
  -1 <= t <= 1 -> contains u t y -> contains v t z -> contains (greater is_first u v squares) t (Rmax y z).
Proof. intros. destruct is_first; [| rewrite Rmax_comm]; now apply leader_ok. Qed.

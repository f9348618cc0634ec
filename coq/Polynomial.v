(** Polynomials in several variables, with exact fractions for coefficients. *)

From Coq Require Import Reals List Bool Lra.
From Bignums Require Import BigQ.
From Numcert Require Import Analysis Fraction.
Open Scope R_scope.

(** [Horner low high] is [low + x high], where [x] is the first variable and [low] has only the later ones. *)
Inductive poly := Const (c : bigQ) | Horner (low high : poly).

Fixpoint poly_value (p : poly) (xs : list R) : R :=
  match p with
  | Const c => ratio c
  | Horner low high => poly_value low (tl xs) + hd 0 xs * poly_value high xs
  end.

Definition zero : poly := Const (of_Z 0).
Definition one : poly := Const (of_Z 1).

(** [Horner], but a constant stays one. *)
Definition horner (low high : poly) : poly :=
  match low, high with Const _, Const c => if is_zero c then low else Horner low high | _, _ => Horner low high end.

Fixpoint plus_const (c : bigQ) (p : poly) : poly :=
  match p with Const d => Const (BigQ.red (BigQ.add c d)) | Horner low high => Horner (plus_const c low) high end.

Fixpoint poly_add (p q : poly) : poly :=
  match p, q with
  | Const c, _ => if is_zero c then q else plus_const c q
  | _, Const c => if is_zero c then p else plus_const c p
  | Horner low high, Horner low' high' => horner (poly_add low low') (poly_add high high')
  end.

Fixpoint scaled (c : bigQ) (p : poly) : poly :=
  match p with Const d => Const (BigQ.mul c d) | Horner low high => horner (scaled c low) (scaled c high) end.

Fixpoint poly_mul (p q : poly) : poly :=
  match p with
  | Const c => if is_zero c then p else scaled c q
  | Horner low high =>
    let fix by_low (q : poly) : poly :=
      match q with
      | Const c => horner (scaled c low) zero
      | Horner low' high' => horner (poly_mul low low') (by_low high')
      end in
    poly_add (by_low q) (horner zero (poly_mul high q))
  end.

Definition poly_neg : poly -> poly := scaled (of_Z (-1)).
Definition poly_sub (p q : poly) : poly := poly_add p (poly_neg q).

Fixpoint poly_pow (p : poly) (n : nat) : poly := match n with O => one | S n => poly_mul p (poly_pow p n) end.
Fixpoint variable (n : nat) : poly := match n with O => Horner zero one | S n => Horner (variable n) zero end.

Fixpoint vanishes (p : poly) : bool :=
  match p with Const c => is_zero c | Horner low high => vanishes low && vanishes high end.

Lemma zero_ok xs : poly_value zero xs = 0.
Proof. apply ratio_of_Z. Qed.

Lemma one_ok xs : poly_value one xs = 1.
Proof. apply ratio_of_Z. Qed.

Lemma horner_ok low high xs : poly_value (horner low high) xs = poly_value low (tl xs) + hd 0 xs * poly_value high xs.
Proof.
  destruct low, high as [d |]; try reflexivity. cbn [horner].
  destruct (is_zero_spec d) as [Hzero |]; cbn [poly_value]; rewrite ?Hzero; ring.
Qed.

Lemma plus_const_ok c p : forall xs, poly_value (plus_const c p) xs = ratio c + poly_value p xs.
Proof.
  induction p as [| low IH high _]; intros xs; cbn [plus_const poly_value]; rewrite ?IH, ?ratio_red, ?ratio_add; ring.
Qed.

Lemma poly_add_ok p : forall q xs, poly_value (poly_add p q) xs = poly_value p xs + poly_value q xs.
Proof.
  induction p as [c | low IHlow high IHhigh]; [intros q xs | intros [c | low' high'] xs]; cbn [poly_add].
  1, 2: destruct (is_zero_spec c); rewrite ?plus_const_ok; cbn [poly_value]; lra.
  rewrite horner_ok, IHlow, IHhigh. cbn [poly_value]. ring.
Qed.

Lemma scaled_ok c p : forall xs, poly_value (scaled c p) xs = ratio c * poly_value p xs.
Proof.
  induction p as [| low IHlow high IHhigh]; intros xs; cbn [scaled]; [apply ratio_mul |].
  rewrite horner_ok, IHlow, IHhigh. cbn [poly_value]. ring.
Qed.

Lemma poly_mul_ok p : forall q xs, poly_value (poly_mul p q) xs = poly_value p xs * poly_value q xs.
Proof.
  induction p as [c | low IHlow high IHhigh]; intros q xs; cbn [poly_mul].
  - destruct (is_zero_spec c) as [Hzero |]; [cbn [poly_value]; rewrite Hzero; ring | apply scaled_ok].
  - rewrite poly_add_ok, horner_ok, IHhigh, zero_ok. set (by_low := fix by_low (q : poly) : poly := _).
    assert (Hlow : poly_value (by_low q) xs = poly_value low (tl xs) * poly_value q xs).
    { induction q as [c | low' _ high' IH]; cbn [by_low]; rewrite horner_ok.
      - rewrite scaled_ok, zero_ok. cbn [poly_value]. ring.
      - rewrite IHlow. fold by_low. rewrite IH. cbn [poly_value]. ring. }
    rewrite Hlow. cbn [poly_value]. ring.
Qed.

Lemma poly_neg_ok p xs : poly_value (poly_neg p) xs = - poly_value p xs.
Proof. unfold poly_neg. rewrite scaled_ok, ratio_of_Z. ring. Qed.

Lemma poly_sub_ok p q xs : poly_value (poly_sub p q) xs = poly_value p xs - poly_value q xs.
Proof. unfold poly_sub. now rewrite poly_add_ok, poly_neg_ok. Qed.

Lemma poly_pow_ok p xs n : poly_value (poly_pow p n) xs = poly_value p xs ^ n.
Proof. induction n as [| n IH]; cbn [poly_pow]; [apply one_ok | now rewrite poly_mul_ok, IH]. Qed.

Lemma variable_ok n : forall xs, poly_value (variable n) xs = nth n xs 0.
Proof.
  induction n as [| n IH]; intros xs; cbn [variable poly_value]; rewrite zero_ok, ?one_ok, ?IH.
  - destruct xs; cbn; ring.
  - destruct xs; [destruct n |]; cbn; ring.
Qed.

Lemma vanishes_ok p : vanishes p = true -> forall xs, poly_value p xs = 0.
Proof.
  induction p as [c | low IHlow high IHhigh]; cbn [vanishes poly_value]; [now destruct (is_zero_spec c) |].
  intros [Hlow Hhigh]%andb_prop xs. rewrite IHlow, IHhigh by easy. ring.
Qed.

#[export] Hint Rewrite zero_ok one_ok poly_add_ok scaled_ok poly_mul_ok poly_neg_ok poly_sub_ok poly_pow_ok variable_ok
  : poly.
#[global] Opaque zero one poly_add scaled poly_mul poly_neg poly_sub poly_pow variable.

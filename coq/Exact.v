(** Terms whose value is a fraction that can be found exactly. *)

From Coq Require Import Reals Lra.
From Bignums Require Import BigN BigZ BigQ.
From Numcert Require Import Special Analysis Fraction Term.
Open Scope R_scope.

Notation "'with_some' x := a 'in' b" := (match a with Some x => b | None => None end) (at level 200, x name).

Definition arithmetic (f : binary) (p q : bigQ) : option bigQ :=
  match f with
  | Add => Some (BigQ.add p q)
  | Sub => Some (BigQ.sub p q)
  | Mul => Some (BigQ.mul p q)
  | Div => if is_zero q then None else Some (BigQ.mul p (BigQ.inv q))
  | Min | Max => None
  end.

Lemma arithmetic_ok f p q r : arithmetic f p q = Some r ->
  binary_domain f (ratio q) /\ binary_value f (ratio p) (ratio q) = ratio r.
Proof.
  destruct f; cbn [arithmetic]; try easy; try destruct (is_zero_spec q); intros [= <-]; now autorewrite with ratio.
Qed.

(** A constant that is written with fractions alone. *)
Fixpoint rational (e : term) : option bigQ :=
  match e with
  | Int n => Some (of_Z n)
  | Unary Neg a => option_map BigQ.opp (rational a)
  | Binary f a b => with_some p := rational a in with_some q := rational b in arithmetic f p q
  | Pow a n => option_map (fun q => power q n) (rational a)
  | _ => None
  end.

Lemma rational_ok x e : forall r, rational e = Some r -> defined e x /\ eval e x = ratio r.
Proof.
  induction e as [| | | f a IH | f a IHa b IHb | a IH n |]; intros r; cbn [rational defined eval]; try easy.
  - intros [= <-]. now rewrite ratio_of_Z.
  - destruct f; try easy. destruct (rational a) as [q |]; [| easy]. destruct (IH q eq_refl) as [Ha ->].
    intros [= <-]. now rewrite ratio_opp.
  - destruct (rational a) as [p |]; [| easy]. destruct (rational b) as [q |]; [| easy].
    destruct (IHa p eq_refl) as [Ha ->], (IHb q eq_refl) as [Hb ->]. now intros [? ?]%arithmetic_ok.
  - destruct (rational a) as [q |]; [| easy]. destruct (IH q eq_refl) as [Ha ->]. intros [= <-].
    now rewrite ratio_power.
Qed.

(** It is right for a square, and is tested. *)
Definition root_guess (q : bigQ) : bigQ :=
  match BigQ.red q with
  | BigQ.Qz n => BigQ.Qz (BigZ.sqrt n)
  | BigQ.Qq n d => BigQ.Qq (BigZ.sqrt n) (BigN.sqrt d)
  end.

Definition special_value (f : unary) (q : bigQ) : option bigQ :=
  match f with
  | Neg => Some (BigQ.opp q)
  | Abs => None
  | Sqrt =>
    let r := root_guess q in
    match sign r with Gt => if is_zero (BigQ.sub (BigQ.mul r r) q) then Some r else None | _ => None end
  | Ln => if is_zero (BigQ.sub q (of_Z 1)) then Some (of_Z 0) else None
  | Exp | Cos | Erfc => if is_zero q then Some (of_Z 1) else None
  | Sin | Atan | Asin => if is_zero q then Some (of_Z 0) else None
  end.

Lemma special_value_ok f q r : special_value f q = Some r -> unary_value f (ratio q) = ratio r.
Proof.
  destruct f; cbn [special_value unary_value]; try easy.
  1: intros [= <-]; now rewrite ratio_opp.
  1: destruct (sign_spec (root_guess q)); try easy.
  all: match goal with |- context [is_zero ?p] => destruct (is_zero_spec p) as [Hzero |]; [| easy] end.
  all: intros [= <-]; autorewrite with ratio in *.
  1: apply sqrt_lem_1; nra.
  2: apply Rminus_diag_uniq in Hzero.
  all: rewrite Hzero; auto using exp_0, ln_1, cos_0, sin_0, atan_0, asin_0, erfc_0.
Qed.

Definition is_nil (known : option bigQ) : bool := match known with Some q => is_zero q | None => false end.

(** Whether the operation gives 0 because one operand is 0, whatever the other. *)
Definition absorbs (f : binary) (p q : option bigQ) : bool :=
  match f with Mul => is_nil p || is_nil q | Div => is_nil p | _ => false end.

(** The value at [x = z]. It says nothing of being defined. *)
Fixpoint value_at (z : bigQ) (e : term) : option bigQ :=
  match e with
  | X => Some z
  | Int n => Some (of_Z n)
  | Unary f a => with_some q := value_at z a in special_value f q
  | Binary f a b =>
    let (p, q) := (value_at z a, value_at z b) in
    if absorbs f p q then Some (of_Z 0) else with_some p := p in with_some q := q in arithmetic f p q
  | Pow a n => option_map (fun q => power q n) (value_at z a)
  | Pi | Integral _ _ _ => None
  end.

Lemma is_nil_ok known y : (forall q, known = Some q -> y = ratio q) -> is_nil known = true -> y = 0.
Proof.
  destruct known as [q |]; [| easy]. cbn [is_nil]. intros Hy. rewrite (Hy q eq_refl). now destruct (is_zero_spec q).
Qed.

Lemma value_at_ok z e : forall r, value_at z e = Some r -> eval e (ratio z) = ratio r.
Proof.
  induction e as [| | | f a IH | f a IHa b IHb | a IH n |]; intros r; cbn [value_at eval]; try easy.
  - now intros [= <-].
  - intros [= <-]. now rewrite ratio_of_Z.
  - destruct (value_at z a) as [q |]; [| easy]. rewrite (IH q eq_refl). apply special_value_ok.
  - destruct (absorbs _ _ _) eqn:Habsorbs.
    + intros [= <-]. rewrite ratio_of_Z. destruct f; try easy; cbn [absorbs binary_value] in *.
      * apply Bool.orb_prop in Habsorbs as [->%(is_nil_ok _ _ IHa) | ->%(is_nil_ok _ _ IHb)]; ring.
      * rewrite (is_nil_ok _ _ IHa Habsorbs). apply Rmult_0_l.
    + destruct (value_at z a) as [p |]; [| easy]. destruct (value_at z b) as [q |]; [| easy].
      rewrite (IHa p eq_refl), (IHb q eq_refl). now intros [? ?]%arithmetic_ok.
  - destruct (value_at z a) as [q |]; [| easy]. rewrite (IH q eq_refl). intros [= <-]. now rewrite ratio_power.
Qed.

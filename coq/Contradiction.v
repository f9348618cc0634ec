(** Polynomial facts that cannot all hold at one point: a tree of cases, with an identity at each leaf. *)

From Coq Require Import Reals List Bool Lra.
From Bignums Require Import BigQ.
From Numcert Require Import Analysis Fraction Polynomial.
Open Scope R_scope.

(** [0 < p] if it is strict, and otherwise [0 <= p]. *)
Record fact := Fact { is_strict : bool; subject : poly }.

Definition is_met (xs : list R) (f : fact) : Prop :=
  if is_strict f then 0 < poly_value (subject f) xs else 0 <= poly_value (subject f) xs.

(** A positive weight, times some of the facts, times a square. *)
Record summand := Summand { weight : bigQ; factors : list nat; base : poly }.

Inductive tree := Identity (summands : list summand) | Split (q : poly) (nonnegative negative : tree).

Definition nothing : fact := Fact false zero.
Definition fact_sum (f g : fact) : fact := Fact (is_strict f || is_strict g) (poly_add (subject f) (subject g)).
Definition fact_product (f g : fact) : fact := Fact (is_strict f && is_strict g) (poly_mul (subject f) (subject g)).

Definition square (p : poly) : fact := Fact (match p with Const c => negb (is_zero c) | _ => false end) (poly_mul p p).
Definition positive_part (c : bigQ) : fact := match sign c with Gt => Fact true (Const c) | _ => nothing end.

Definition summand_fact (given : list fact) (s : summand) : fact :=
  fact_product (positive_part (weight s))
    (fold_right (fun index => fact_product (nth index given nothing)) (square (base s)) (factors s)).

Fixpoint refutes (given : list fact) (t : tree) : bool :=
  match t with
  | Identity summands =>
    let total := fold_right (fun s => fact_sum (summand_fact given s)) nothing summands in
    is_strict total && vanishes (subject total)
  | Split q nonnegative negative =>
    refutes (given ++ Fact false q :: nil) nonnegative && refutes (given ++ Fact true (poly_neg q) :: nil) negative
  end.

Section Point.
  Variable xs : list R.

  Ltac open_facts :=
    unfold is_met; cbn [is_strict subject fact_sum fact_product nothing andb orb]; autorewrite with poly.

  Lemma nothing_ok : is_met xs nothing.
  Proof. open_facts. lra. Qed.

  Lemma fact_sum_ok f g : is_met xs f -> is_met xs g -> is_met xs (fact_sum f g).
  Proof. destruct f as [[] p], g as [[] q]; open_facts; lra. Qed.

  Lemma fact_product_ok f g : is_met xs f -> is_met xs g -> is_met xs (fact_product f g).
  Proof. destruct f as [[] p], g as [[] q]; open_facts; nra. Qed.

  Lemma square_ok p : is_met xs (square p).
  Proof. unfold square. open_facts. destruct p as [c |]; [destruct (is_zero_spec c); cbn [negb poly_value] |]; nra. Qed.

  Lemma summand_ok given s : Forall (is_met xs) given -> is_met xs (summand_fact given s).
  Proof.
    intros Hgiven. apply fact_product_ok.
    - unfold positive_part. destruct (sign_spec (weight s)); auto using nothing_ok.
    - induction (factors s) as [| index rest IH]; [apply square_ok |]. apply fact_product_ok; [| easy].
      destruct (nth_in_or_default index given nothing) as [Hin | ->]; [| apply nothing_ok].
      now apply (proj1 (Forall_forall _ _) Hgiven).
  Qed.

  Lemma refutes_ok t : forall given, refutes given t = true -> ~ Forall (is_met xs) given.
  Proof.
    induction t as [summands | q nonnegative IHfirst negative IHsecond]; intros given [Hfirst Hsecond]%andb_prop Hgiven.
    - set (total := fold_right _ _ _) in *.
      assert (Htotal : is_met xs total).
      { unfold total. clear -Hgiven.
        induction summands; [apply nothing_ok | apply fact_sum_ok; auto using summand_ok]. }
      unfold is_met in Htotal. rewrite Hfirst, (vanishes_ok _ Hsecond) in Htotal. lra.
    - destruct (Rle_dec 0 (poly_value q xs)); [apply (IHfirst _ Hfirst) | apply (IHsecond _ Hsecond)].
      all: apply Forall_app; split; [easy |]; constructor; [open_facts; lra | constructor].
  Qed.
End Point.

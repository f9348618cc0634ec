(** The theorem that exports use for inequalities between polynomials, in any number of variables. *)

From Coq Require Import Reals List Bool Lra.
From Bignums Require Import BigQ.
From Numcert Require Import Analysis Guess Fraction Term Exact Test Polynomial Contradiction.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

Inductive formula :=
| Var (index : nat)
| Whole (n : Z)
| Apply (f : unary) (a : formula)
| Combine (f : binary) (a b : formula)
| Raise (a : formula) (n : nat).

Fixpoint formula_value (xs : list R) (e : formula) : R :=
  match e with
  | Var index => nth index xs 0
  | Whole n => IZR n
  | Apply f a => unary_value f (formula_value xs a)
  | Combine f a b => binary_value f (formula_value xs a) (formula_value xs b)
  | Raise a n => formula_value xs a ^ n
  end.

Inductive link := IsAtMost (a b : formula) | IsLess (a b : formula) | IsEqual (a b : formula).

Definition link_holds (xs : list R) (l : link) : Prop :=
  match l with
  | IsAtMost a b => formula_value xs a <= formula_value xs b
  | IsLess a b => formula_value xs a < formula_value xs b
  | IsEqual a b => formula_value xs a = formula_value xs b
  end.

Fixpoint implies (xs : list R) (hypotheses : list (list link)) (conclusion : Prop) : Prop :=
  match hypotheses with
  | [] => conclusion
  | links :: rest => each (link_holds xs) links -> implies xs rest conclusion
  end.

Definition combined (f : binary) (p q : poly) : option poly :=
  match f, q with
  | Add, _ => Some (poly_add p q)
  | Sub, _ => Some (poly_sub p q)
  | Mul, _ => Some (poly_mul p q)
  | Div, Const c => if is_zero c then None else Some (scaled (BigQ.inv c) p)
  | _, _ => None
  end.

Fixpoint expand (e : formula) : option poly :=
  match e with
  | Var index => Some (variable index)
  | Whole n => Some (Const (of_Z n))
  | Apply Neg a => with_some p := expand a in Some (poly_neg p)
  | Apply _ _ => None
  | Combine f a b => with_some p := expand a in with_some q := expand b in combined f p q
  | Raise a n => with_some p := expand a in Some (poly_pow p n)
  end.

(** The certificate's order: inner branches come first. *)
Definition joined (ps qs : list poly) : list poly :=
  match ps, qs with [_], _ :: _ :: _ => qs ++ ps | _, _ => ps ++ qs end.

(** Polynomials whose greatest is the formula. *)
Fixpoint highs (e : formula) : option (list poly) :=
  match e with
  | Apply Abs a => with_some p := expand a in Some [p; poly_neg p]
  | Combine Max a b => with_some ps := highs a in with_some qs := highs b in Some (joined ps qs)
  | _ => with_some p := expand e in Some [p]
  end.

(** Polynomials whose greatest is the negation of the formula. *)
Fixpoint lows (e : formula) : option (list poly) :=
  match e with
  | Combine Min a b => with_some ps := lows a in with_some qs := lows b in Some (joined ps qs)
  | _ => with_some p := expand e in Some [poly_neg p]
  end.

(** Facts that all hold exactly where the inequality does. *)
Definition order_facts (strict : bool) (a b : formula) : option (list fact) :=
  with_some ps := highs a in
  with_some qs := lows b in Some (map (fun '(p, q) => Fact strict (poly_neg (poly_add p q))) (list_prod ps qs)).

Definition link_facts (l : link) : option (list fact) :=
  match l with
  | IsAtMost a b => order_facts false a b
  | IsLess a b => order_facts true a b
  | IsEqual a b => with_some fs := order_facts false a b in with_some gs := order_facts false b a in Some (fs ++ gs)
  end.

Fixpoint all_facts (links : list link) : option (list fact) :=
  match links with
  | [] => Some []
  | l :: links => with_some fs := link_facts l in with_some gs := all_facts links in Some (fs ++ gs)
  end.

Definition failure (f : fact) : fact := Fact (negb (is_strict f)) (poly_neg (subject f)).

(** There is a tree for each fact of the conclusion. Its failure is fact 0, and the hypotheses follow. *)
Definition check_identities (hypotheses : list (list link)) (conclusion : list link) (trees : list tree) : bool :=
  given assumed := all_facts (concat hypotheses) in
  given wanted := all_facts conclusion in all_pass (fun f => refutes (failure f :: assumed)) (Identity []) wanted trees.

Section Point.
  Variable xs : list R.

  Lemma expand_ok e : forall p, expand e = Some p -> formula_value xs e = poly_value p xs.
  Proof.
    induction e as [| | f a IH | f a IHa b IHb | a IH n]; intros r; cbn [expand formula_value].
    - intros [= <-]. now rewrite variable_ok.
    - intros [= <-]. symmetry. apply ratio_of_Z.
    - destruct f; try easy. destruct (expand a) as [p |]; [| easy]. intros [= <-]. now rewrite (IH p), poly_neg_ok.
    - destruct (expand a) as [p |]; [| easy]. destruct (expand b) as [q |]; [| easy]. rewrite (IHa p), (IHb q) by easy.
      destruct f; cbn [combined binary_value]; try easy.
      4: destruct q as [c |]; [destruct (is_zero c) |]; try easy.
      all: intros [= <-]; autorewrite with poly ratio; try reflexivity. apply Rmult_comm.
    - destruct (expand a) as [p |]; [| easy]. intros [= <-]. now rewrite (IH p), poly_pow_ok.
  Qed.

  Definition is_greatest (y : R) (ps : list poly) : Prop :=
    (forall p, In p ps -> poly_value p xs <= y) /\ exists p, In p ps /\ poly_value p xs = y.

  Lemma greatest_single y p : poly_value p xs = y -> is_greatest y [p].
  Proof. intros <-. split; [intros q [<- | []]; lra | exists p; cbn [In]; auto]. Qed.

  Lemma greatest_joined y z ps qs : is_greatest y ps -> is_greatest z qs -> is_greatest (Rmax y z) (joined ps qs).
  Proof.
    assert (Hin : forall p, In p (joined ps qs) <-> In p ps \/ In p qs).
    { intro p. unfold joined. destruct ps as [| ? [|]], qs as [| ? [|]]; rewrite in_app_iff; tauto. }
    intros [Hps (p & ? & ?)] [Hqs (q & ? & ?)]. pose proof (Rmax_l y z). pose proof (Rmax_r y z). split.
    - intros r [?%Hps | ?%Hqs]%Hin; lra.
    - apply Rmax_case; [exists p | exists q]; rewrite Hin; auto.
  Qed.

  Lemma highs_ok e : forall ps, highs e = Some ps -> is_greatest (formula_value xs e) ps.
  Proof.
    assert (Hsingle : forall e ps, (with_some p := expand e in Some [p]) = Some ps -> is_greatest (formula_value xs e) ps).
    { intros e' ps. destruct (expand e') eqn:He; [| easy]. intros [= <-].
      now apply greatest_single, eq_sym, expand_ok. }
    induction e as [| | [] a _ | [] a IHa b IHb |]; intros ps; try apply Hsingle; cbn [highs formula_value].
    - destruct (expand a) as [p |] eqn:Ha; [| easy]. intros [= <-]. cbn [unary_value].
      rewrite abs_as_max, (expand_ok _ _ Ha).
      apply (greatest_joined _ _ [p] [poly_neg p]); apply greatest_single; now rewrite ?poly_neg_ok.
    - destruct (highs a), (highs b); try easy. intros [= <-]. apply greatest_joined; auto.
  Qed.

  Lemma lows_ok e : forall ps, lows e = Some ps -> is_greatest (- formula_value xs e) ps.
  Proof.
    assert (Hsingle : forall e ps,
      (with_some p := expand e in Some [poly_neg p]) = Some ps -> is_greatest (- formula_value xs e) ps).
    { intros e' ps. destruct (expand e') eqn:He; [| easy]. intros [= <-].
      apply greatest_single. now rewrite poly_neg_ok, (expand_ok _ _ He). }
    induction e as [| | | [] a IHa b IHb |]; intros ps; try apply Hsingle; cbn [lows formula_value binary_value].
    destruct (lows a), (lows b); try easy. intros [= <-]. rewrite Ropp_Rmin. apply greatest_joined; auto.
  Qed.

  Lemma order_facts_ok strict a b fs : order_facts strict a b = Some fs ->
    Forall (is_met xs) fs <-> link_holds xs (if strict then IsLess a b else IsAtMost a b).
  Proof.
    unfold order_facts. destruct (highs a) as [ps |] eqn:Ha; [| easy]. destruct (lows b) as [qs |] eqn:Hb; [| easy].
    intros [= <-]. apply highs_ok in Ha as [Hps (p & Hp & Ha)]. apply lows_ok in Hb as [Hqs (q & Hq & Hb)].
    rewrite Forall_map, Forall_forall. unfold is_met. split.
    - intros Hall. specialize (Hall (p, q) (in_prod _ _ _ _ Hp Hq)). cbn [is_strict subject] in Hall.
      autorewrite with poly in Hall. destruct strict; cbn [link_holds]; lra.
    - intros Hlink [p' q'] [?%Hps ?%Hqs]%in_prod_iff. cbn [is_strict subject].
      autorewrite with poly. destruct strict; cbn [link_holds] in Hlink; lra.
  Qed.

  Lemma link_facts_ok l fs : link_facts l = Some fs -> Forall (is_met xs) fs <-> link_holds xs l.
  Proof.
    destruct l as [a b | a b | a b]; cbn [link_facts]; [apply order_facts_ok .. |].
    destruct (order_facts false a b) eqn:Hab, (order_facts false b a) eqn:Hba; try easy. intros [= <-].
    rewrite Forall_app, (order_facts_ok _ _ _ _ Hab), (order_facts_ok _ _ _ _ Hba). cbn [link_holds]. lra.
  Qed.

  Lemma all_facts_ok links :
    forall fs, all_facts links = Some fs -> Forall (is_met xs) fs <-> Forall (link_holds xs) links.
  Proof.
    induction links as [| l links IH]; intros fs; cbn [all_facts]; [now intros [= <-] |].
    destruct (link_facts l) eqn:Hl, (all_facts links); try easy. intros [= <-].
    now rewrite Forall_app, Forall_cons_iff, (link_facts_ok _ _ Hl), IH.
  Qed.

  Lemma implies_ok hypotheses (conclusion : Prop) :
    (Forall (link_holds xs) (concat hypotheses) -> conclusion) -> implies xs hypotheses conclusion.
  Proof.
    induction hypotheses as [| links rest IH]; cbn [implies concat]; intros H; [now apply H |].
    intros Hlinks%each_ok. apply IH. intros Hrest. now apply H, Forall_app.
  Qed.
End Point.

Theorem identities_sound hypotheses conclusion trees : check_identities hypotheses conclusion trees = true ->
  forall xs, implies xs hypotheses (each (link_holds xs) conclusion).
Proof.
  unfold check_identities. destruct (all_facts (concat _)) as [assumed |] eqn:Hassumed; [| easy].
  destruct (all_facts conclusion) as [wanted |] eqn:Hwanted; [| easy]. intros Hall xs.
  apply implies_ok. intros Hgiven%(all_facts_ok _ _ _ Hassumed).
  apply each_ok, (all_facts_ok _ _ _ Hwanted), Forall_forall.
  intros f Hf. destruct (all_pass_ok _ _ _ _ Hall f Hf) as [t Hrefuted%(refutes_ok xs)].
  rewrite Forall_cons_iff in Hrefuted. assert (Hfailure : ~ is_met xs (failure f)) by tauto.
  unfold is_met, failure in *. cbn [is_strict subject] in Hfailure. rewrite poly_neg_ok in Hfailure.
  destruct (is_strict f); cbn [negb] in Hfailure; lra.
Qed.

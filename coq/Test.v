(** The propositions that a statement is made of, and their tests against some facts. *)

From Coq Require Import Reals List Bool Lra.
From Coquelicot Require Import Hierarchy RInt.
From Numcert Require Import Analysis Dyadic Model Guess Fraction Term Exact Step Integral.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

Inductive proposition :=
| AtMost (a b : term)
| Below (a b : term)
| Equal (a b : term)
| Apart (a b : term)
| Domain (e : term)
| Throughout (f a b : term) (inner : list term).

(** What the outermost operation of a term asks of its operands. *)
Definition domain (x : R) (e : term) : Prop :=
  match e with
  | Unary f a => unary_domain f (eval a x)
  | Binary f _ b => binary_domain f (eval b x)
  | Integral f a b => ex_RInt (eval f) (eval a 0) (eval b 0)
  | _ => True
  end.

(** A conjunction as one would write it, with no [True] at its end. *)
Fixpoint each {A} (meaning : A -> Prop) (items : list A) : Prop :=
  match items with [] => True | item :: [] => meaning item | item :: items => meaning item /\ each meaning items end.

Definition meaning (x : R) (p : proposition) : Prop :=
  match p with
  | AtMost a b => eval a x <= eval b x
  | Below a b => eval a x < eval b x
  | Equal a b => eval a x = eval b x
  | Apart a b => eval a x <> eval b x
  | Domain e => domain x e
  | Throughout _ a b inner => forall y, between (eval a 0) (eval b 0) y -> each (domain y) inner
  end.

Lemma each_ok {A} (meaning : A -> Prop) items : each meaning items <-> List.Forall meaning items.
Proof. induction items as [| item items IH]; [easy |]. rewrite Forall_cons_iff, <- IH. destruct items; cbn; tauto. Qed.

Lemma domain_ok e x : defined e x -> domain x e.
Proof. destruct e; try (cbn; tauto). apply integrable. Qed.

Fixpoint occurs (part e : term) : bool :=
  if same part e then true
  else
    match e with
    | Unary _ a | Pow a _ => occurs part a
    | Binary _ a b => occurs part a || occurs part b
    | _ => false
    end.

Lemma occurs_ok part x e : occurs part e = true -> defined e x -> defined part x.
Proof.
  induction e; cbn [occurs]; destruct (same part _) eqn:Hsame; try (now apply same_ok in Hsame as ->); try easy.
  all: rewrite ?orb_true_iff; cbn [defined]; tauto.
Qed.

Definition no_squares : model := Model [] 0 0.

(** Tests each item with its own evidence, or with [default] once that has run out. *)
Fixpoint all_pass {A E} (test : A -> E -> bool) (default : E) (items : list A) (evidence : list E) : bool :=
  match items with
  | [] => true
  | item :: items => test item (hd default evidence) && all_pass test default items (tl evidence)
  end.

Lemma all_pass_ok {A E} (test : A -> E -> bool) default items : forall evidence,
  all_pass test default items evidence = true -> forall item, In item items -> exists e, test item e = true.
Proof.
  induction items as [| first items IH]; [easy |]. intros evidence [Hfirst Hrest]%andb_prop item [<- | Hin]; eauto.
Qed.

Section Test.
  Variables (bits : Z) (known : facts).

  (** Models of some values whose greatest is that of the term. So [|u| <= c] needs no sign of [u]. *)
  Fixpoint branches (e : term) : option (list model) :=
    match e with
    | Unary Abs a => with_some u := model_of bits known a in Some (u :: neg u :: [])
    | Binary Max a b => with_some us := branches a in with_some vs := branches b in Some (us ++ vs)
    | _ => with_some u := model_of bits known e in Some (u :: [])
    end.

  (** Likewise for the least. *)
  Fixpoint low_branches (e : term) : option (list model) :=
    match e with
    | Binary Min a b => with_some us := low_branches a in with_some vs := low_branches b in Some (us ++ vs)
    | _ => with_some u := model_of bits known e in Some (u :: [])
    end.

  Definition has_margin (strict : bool) (sides : model * model) (squares : model) : bool :=
    let m := floor (sub (snd sides) (fst sides)) squares in if strict then is_positive m else at_most (integer 0) m.

  Definition in_order (strict : bool) (a b : term) (squares : list model) : bool :=
    match option_map sign (if same a b then Some (of_Z 0) else rational (Sub b a)) with
    | Some Gt => true
    | Some Eq => negb strict
    | Some Lt => false
    | None =>
      given us := branches a in
      given vs := low_branches b in all_pass (has_margin strict) no_squares (list_prod us vs) squares
    end.

  Definition passes (p : proposition) (squares : list model) : bool :=
    match p with
    | AtMost a b => in_order false a b squares
    | Below a b => in_order true a b squares
    | Equal a b => in_order false a b [] && in_order false b a []
    | Apart a b => if in_order true a b [] then true else in_order true b a []
    | Domain e => given _ := model_of bits known e in true
    | Throughout f a b inner => given _ := model_of bits known (Integral f a b) in forallb (fun e => occurs e f) inner
    end.

  Definition all_hold : list proposition -> list (list model) -> bool := all_pass passes [].

  Variables t x : R.
  Hypothesis Ht : -1 <= t <= 1.
  Hypothesis Hknown : hold known t x.
  Let model_ok := model_of_ok bits t x Ht known Hknown.

  Lemma only_branch e us : (with_some u := model_of bits known e in Some (u :: [])) = Some us ->
    exists u, In u us /\ contains u t (eval e x).
  Proof.
    destruct (model_of _ _ _) as [u |] eqn:Hu; [| easy]. intros [= <-]. exists u.
    split; [now left | now apply model_ok].
  Qed.

  Lemma branches_ok e : forall us, branches e = Some us -> exists u, In u us /\ contains u t (eval e x).
  Proof.
    induction e as [| | | [] a _ | [] a IHa b IHb | |]; intros us; try apply only_branch; cbn [branches eval].
    - destruct (model_of _ _ _) as [u |] eqn:Hu; [| easy]. intros [= <-]. destruct (model_ok _ _ Hu).
      cbn [unary_value]. rewrite abs_as_max. apply Rmax_case; [exists u | exists (neg u)]; cbn [In]; auto with models.
    - destruct (branches a), (branches b); try easy. intros [= <-]. cbn [binary_value].
      apply Rmax_case; [destruct (IHa _ eq_refl) as (u & ? & ?) | destruct (IHb _ eq_refl) as (u & ? & ?)];
        eauto using in_or_app.
  Qed.

  Lemma low_branches_ok e : forall us, low_branches e = Some us -> exists u, In u us /\ contains u t (eval e x).
  Proof.
    induction e as [| | | | [] a IHa b IHb | |]; intros us; try apply only_branch; cbn [low_branches eval binary_value].
    destruct (low_branches a), (low_branches b); try easy. intros [= <-].
    apply Rmin_case; [destruct (IHa _ eq_refl) as (u & ? & ?) | destruct (IHb _ eq_refl) as (u & ? & ?)];
      eauto using in_or_app.
  Qed.

  Lemma in_order_ok strict a b squares : in_order strict a b squares = true ->
    if strict then eval a x < eval b x else eval a x <= eval b x.
  Proof.
    unfold in_order. destruct (if same a b then _ else _) as [q |] eqn:Hq; cbn [option_map].
    - assert (eval b x - eval a x = ratio q).
      { destruct (same a b) eqn:Hsame; [| apply (rational_ok x _ _ Hq)].
        apply same_ok in Hsame as ->. injection Hq as <-. rewrite ratio_of_Z. ring. }
      destruct (sign_spec q), strict; try easy; lra.
    - destruct (branches a) eqn:Hus, (low_branches b) eqn:Hvs; try easy. intros Hall.
      apply branches_ok in Hus as (u & Hu & Ha). apply low_branches_ok in Hvs as (v & Hv & Hb).
      destruct (all_pass_ok _ _ _ _ Hall (u, v)) as [h Hmargin]; [now apply in_prod |].
      pose proof (floor_ok _ h t _ Ht (sub_ok _ _ _ _ _ Hb Ha)).
      unfold has_margin in Hmargin. cbn [fst snd] in Hmargin. destruct strict; passed Hmargin; lra.
  Qed.

  Lemma passes_ok p squares : passes p squares = true -> meaning x p.
  Proof.
    destruct p as [a b | a b | a b | a b | e | f a b inner]; cbn [passes meaning].
    - apply in_order_ok.
    - apply in_order_ok.
    - intros [?%in_order_ok ?%in_order_ok]%andb_prop. lra.
    - intros [?%in_order_ok | ?%in_order_ok]%orb_prop; lra.
    - destruct (model_of _ _ _) eqn:He; [| easy]. intros _. apply domain_ok, (model_ok _ _ He).
    - destruct (model_of _ _ _) eqn:He; [| easy]. rewrite forallb_forall. intros Hinner y Hy.
      apply each_ok, Forall_forall. intros e Hin.
      now apply domain_ok, (occurs_ok _ _ f (Hinner e Hin)), (model_ok _ _ He).
  Qed.

  Lemma all_hold_ok ps squares : all_hold ps squares = true -> each (meaning x) ps.
  Proof.
    intros Hall. apply each_ok, Forall_forall. intros p Hp. destruct (all_pass_ok _ _ _ _ Hall p Hp).
    eauto using passes_ok.
  Qed.
End Test.

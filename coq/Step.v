(** Models of terms. Sums and products need no evidence. Each other operation takes a step, which adds to the facts. *)

From Coq Require Import Reals List Bool Lra.
From Numcert Require Import Special Analysis Dyadic Model Guess Fraction Term Exact.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

Definition facts := list (term * model).

Definition models (m : model) (e : term) (t x : R) : Prop := defined e x /\ contains m t (eval e x).
Definition hold (known : facts) (t x : R) : Prop := Forall (fun '(e, m) => models m e t x) known.

Fixpoint look_up (known : facts) (e : term) : option model :=
  match known with [] => None | (e', m) :: known => if same e e' then Some m else look_up known e end.

Lemma look_up_ok known e m t x : hold known t x -> look_up known e = Some m -> models m e t x.
Proof.
  induction 1 as [| [e' m'] known Hfirst _ IH]; cbn [look_up]; [easy |].
  destruct (same e e') eqn:Hsame; [| easy]. apply same_ok in Hsame as ->. now intros [= <-].
Qed.

(** Each [squares] gives a floor, and each [h] is a claimed model of the result. *)
Inductive step :=
| Keep (e : term)
| ByPi (h : model)
| ByQuotient (a b : term) (squares h : model)
| BySqrt (a : term) (squares h : model)
| ByExp (a : term) (h : model)
| ByLn (a : term) (squares h : model)
| ByCircle (a : term) (c s : model)
| ByAtan (a : term) (h : model)
| ByAsin (a : term)
| ByErfc (a : term) (terms : N) (series_bits : Z) (w h : model)
| ByAbs (a : term) (is_first : bool) (squares : model)
| ByMax (a b : term) (is_first : bool) (squares : model)
| ByMin (a b : term) (is_first : bool) (squares : model).

(** Runs steps in order, each on the facts so far. *)
Fixpoint run {A} (take : facts -> A -> option facts) (known : facts) (steps : list A) : option facts :=
  match steps with [] => Some known | s :: steps => with_some new := take known s in run take (new ++ known) steps end.

Lemma run_ok {A} (take : facts -> A -> option facts) (true_of : facts -> Prop) :
  (forall known s new, true_of known -> take known s = Some new -> true_of (new ++ known)) ->
  forall steps known all, true_of known -> run take known steps = Some all -> true_of all.
Proof.
  intros Htake. induction steps as [| s steps IH]; intros known all Hknown; cbn [run]; [now intros [= <-] |].
  destruct (take known s) eqn:Hnew; [| easy]. eauto.
Qed.

Lemma hold_both new known t x : hold new t x -> hold known t x -> hold (new ++ known) t x.
Proof. intros. now apply Forall_app. Qed.

Definition provided {A} (test : bool) (result : A) : option A := if test then Some result else None.

Section Steps.
  Variable bits : Z.

  Fixpoint power_of (known : facts) (a : term) (base : model) (n : nat) : model :=
    match look_up known (Pow a n), n with
    | Some m, _ => m
    | None, O => constant (integer 1)
    | None, S k => mul bits base (power_of known a base k)
    end.

  Fixpoint model_of (known : facts) (e : term) : option model :=
    match look_up known e with
    | Some m => Some m
    | None =>
      match rational e with
      | Some q => Some (of_fraction bits q)
      | None =>
        match e with
        | Unary Neg a => with_some u := model_of known a in Some (neg u)
        | Binary Add a b => with_some u := model_of known a in with_some v := model_of known b in Some (add u v)
        | Binary Sub a b => with_some u := model_of known a in with_some v := model_of known b in Some (sub u v)
        | Binary Mul a b => with_some u := model_of known a in with_some v := model_of known b in Some (mul bits u v)
        | Binary Div a b =>
          with_some u := model_of known a in
          with_some q := rational (Div (Int 1) b) in Some (mul bits u (of_fraction bits q))
        | Pow a n => with_some u := model_of known a in Some (power_of known a u n)
        | _ => None
        end
      end
    end.

  Definition take (known : facts) (s : step) : option facts :=
    let of := model_of known in
    match s with
    | Keep e => with_some m := of e in Some [(e, m)]
    | ByPi h => provided (is_pi bits h) [(Pi, h)]
    | ByQuotient a b squares h =>
      with_some u := of a in with_some v := of b in provided (is_quotient bits u v squares h) [(Div a b, h)]
    | BySqrt a squares h => with_some u := of a in provided (is_sqrt bits u squares h) [(Sqrt a, h)]
    | ByExp a h => with_some u := of a in provided (is_exp bits u h) [(Exp a, h)]
    | ByLn a squares h => with_some u := of a in provided (is_ln bits u squares h) [(Ln a, h)]
    | ByCircle a c s => with_some u := of a in provided (is_circle bits u c s) [(Cos a, c); (Sin a, s)]
    | ByAtan a h => with_some u := of a in provided (is_atan bits u h) [(Atan a, h)]
    | ByAsin a => with_some m := of (Atan (Div a (Sqrt (Sub (Int 1) (Mul a a))))) in Some [(Asin a, m)]
    | ByErfc a terms series_bits w h =>
      with_some u := of a in provided (is_erfc bits u terms series_bits w h) [(Erfc a, h)]
    | ByAbs a is_first squares => with_some u := of a in Some [(Abs a, greater is_first u (neg u) squares)]
    | ByMax a b is_first squares =>
      with_some u := of a in with_some v := of b in Some [(Max a b, greater is_first u v squares)]
    | ByMin a b is_first squares =>
      with_some u := of a in with_some v := of b in Some [(Min a b, neg (greater is_first (neg u) (neg v) squares))]
    end.

  Variables t x : R.
  Hypothesis Ht : -1 <= t <= 1.

  Lemma power_of_ok known a base n :
    hold known t x -> contains base t (eval a x) -> contains (power_of known a base n) t (eval a x ^ n).
  Proof.
    intros Hknown Hbase. induction n as [| n IH]; cbn [power_of]; destruct (look_up _ _) eqn:Hfound.
    all: try apply (look_up_ok _ _ _ _ _ Hknown Hfound); cbn [pow]; auto with models.
  Qed.

  Lemma model_of_ok known : hold known t x -> forall e m, model_of known e = Some m -> models m e t x.
  Proof.
    intros Hknown. induction e as [| | | f a IHa | f a IHa b IHb | a IHa n | f _ a _ b _]; intros m; cbn [model_of].
    all: destruct (look_up known _) eqn:Hfound; [intros [= <-]; now apply (look_up_ok known) |].
    all: lazymatch goal with |- _ -> models _ ?e _ _ =>
      destruct (rational e) eqn:Hq; [intros [= <-]; destruct (rational_ok x _ _ Hq) as [? Hvalue] |] end.
    all: try (split; [assumption | rewrite Hvalue; apply of_fraction_ok]).
    all: clear Hq; try destruct f; try discriminate.
    all: destruct (model_of known a) as [u |]; [destruct (IHa u eq_refl) | discriminate].
    2-4: destruct (model_of known b) as [v |]; [destruct (IHb v eq_refl) | discriminate].
    5: destruct (rational _) as [q |] eqn:Hq;
      [destruct (rational_ok x _ _ Hq) as [(_ & ? & ?) Hinverse] | discriminate].
    all: intros [= <-].
    all: split; [cbn [defined unary_domain binary_domain] in *; tauto | cbn [eval unary_value binary_value] in *].
    all: auto using power_of_ok with models.
    unfold Rdiv in *. rewrite Rmult_1_l in Hinverse. rewrite Hinverse. auto with models.
  Qed.

  Lemma take_ok known s new : hold known t x -> take known s = Some new -> hold new t x.
  Proof.
    intros Hknown. destruct s; cbn [take]; unfold provided.
    all: repeat match goal with |- context [model_of ?known ?e] =>
      let Hm := fresh in destruct (model_of known e) eqn:Hm;
        [apply model_of_ok in Hm as [? ?]; [| assumption] | discriminate]
    end.
    all: try match goal with |- (if ?test then _ else _) = _ -> _ => destruct test eqn:Htest; [| discriminate] end.
    all: intros [= <-]; repeat (apply Forall_cons || apply Forall_nil); unfold models.
    all: cbn [defined eval unary_value binary_value unary_domain binary_domain] in *.
    - easy.
    - eauto using is_pi_ok.
    - now edestruct is_quotient_ok; [eassumption .. |].
    - now edestruct is_sqrt_ok; [eassumption .. |].
    - eauto using is_exp_ok.
    - now edestruct is_ln_ok; [eassumption .. |].
    - now edestruct is_circle_ok; [eassumption .. |].
    - now edestruct is_circle_ok; [eassumption .. |].
    - eauto using is_atan_ok.
    - assert (Hinside : -1 < eval a x < 1) by (assert (0 < 1 - eval a x * eval a x) by tauto; nra).
      rewrite (asin_atan _ Hinside). unfold Rsqr. tauto.
    - eauto using is_erfc_ok.
    - rewrite abs_as_max. auto using greater_ok with models.
    - auto using greater_ok.
    - rewrite <- (Ropp_involutive (Rmin _ _)), Ropp_Rmin. auto 6 using greater_ok with models.
  Qed.

  Lemma steps_ok steps known all : hold known t x -> run take known steps = Some all -> hold all t x.
  Proof. apply (run_ok take (fun known => hold known t x)). eauto using hold_both, take_ok. Qed.
End Steps.

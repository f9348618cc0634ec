(** The two theorems that exports use for terms: one for constants, and one for a range that pieces cover. *)

From Coq Require Import Reals List Bool Lra.
From Numcert Require Import Analysis Model Guess Fraction Term Exact Step Piece Limit Integral Test.
Import ListNotations.
Open Scope list_scope.
Open Scope R_scope.

Definition check_constants (bits : Z) (steps : list constant_step) (ps : list proposition) : bool :=
  given constants := establish bits steps in all_hold bits constants ps [].

Theorem constants_sound bits steps ps : check_constants bits steps ps = true -> each (meaning 0) ps.
Proof.
  unfold check_constants. destruct (establish bits steps) eqn:Hconstants; [| easy].
  apply (all_hold_ok _ _ 0); [lra |]. apply (establish_ok _ _ _ Hconstants). lra.
Qed.

Record piece := Piece {
  (** Whether [t = 1] is at the end of the piece, rather than at its start. Any 0/0 is there. *)
  is_backward : bool;
  regular : list step;
  limits : list limit;
  (** The steps that use the limits. *)
  later : list step;
  (** For each proposition, the squares for each of its branches. *)
  floors : list (list model)
}.

(** The conclusion, where [x] is none of the holes. *)
Fixpoint away_from (holes : list term) (x : R) (conclusion : Prop) : Prop :=
  match holes with [] => conclusion | z :: holes => x <> eval z 0 -> away_from holes x conclusion end.

Lemma away_from_ok holes x (conclusion : Prop) :
  ((forall z, In z holes -> x <> eval z 0) -> conclusion) -> away_from holes x conclusion.
Proof.
  induction holes as [| z holes IH]; cbn [away_from In]; intros H; [now apply H |].
  intros Hz. apply IH. intros Hrest. apply H. intros z' [<- | Hin]; auto.
Qed.

Section Cover.
  Variables (bits : Z) (constants : facts) (holes : list term) (ps : list proposition).

  Definition with_limits (known : facts) (a b : term) (ls : list limit) : option facts :=
    match ls with
    | [] => Some known
    | _ =>
      with_some z := rational a in
      with_some r := stretch bits constants a b in
      if existsb (same a) holes then run (take_limit bits known z r) known ls else None
    end.

  Definition check_from (a b : term) (p : piece) : bool :=
    given known := on_piece bits constants a b (regular p) in
    given known := with_limits known a b (limits p) in
    given known := run (take bits) known (later p) in all_hold bits known ps (floors p).

  Definition check_piece (a b : term) (p : piece) : bool :=
    if is_backward p then check_from b a p else check_from a b p.

  (** Each piece after the first comes with its start. They need not be in order to cover the range. *)
  Fixpoint check_pieces (a b : term) (first : piece) (others : list (term * piece)) : bool :=
    match others with
    | [] => check_piece a b first
    | (c, next) :: others => check_piece a c first && check_pieces c b next others
    end.

  Hypothesis Hconstants : always constants.
  Variable x : R.
  Hypothesis Haway : forall z, In z holes -> x <> eval z 0.

  Lemma with_limits_ok known a b ls all t : along known (eval a 0) (eval b 0) -> with_limits known a b ls = Some all ->
    -1 <= t <= 1 -> x = place (eval a 0) (eval b 0) t -> hold all t x.
  Proof.
    intros Hknown Hall Ht Hx. assert (Hhere : hold known t x) by (rewrite Hx; now apply Hknown).
    destruct ls as [| l ls]; [now injection Hall as <- |]. unfold with_limits in Hall.
    destruct (rational a) as [z |] eqn:Hz; [| easy]. destruct (stretch _ _ _ _) as [r |] eqn:Hr; [| easy].
    destruct (existsb _ _) eqn:Hhole; [| easy]. apply existsb_exists in Hhole as (hole & Hhole%Haway & <-%same_ok).
    assert (t <> 1) by (intros ->; unfold place in Hx; lra).
    pose proof (fun s => stretch_ok bits constants Hconstants a b r s Hr) as Hstretch.
    apply (rational_ok 0) in Hz as [_ Hz]. rewrite Hz in *.
    refine (run_ok _ (fun known => hold known t x) _ _ _ _ Hhere Hall). intros earlier next new Hearlier Hnew.
    apply hold_both; [| easy]. rewrite Hx. apply (take_limit_ok _ _ _ _ _ Hknown Hstretch _ _ _ _ Hnew). lra.
  Qed.

  Lemma check_from_ok a b p : check_from a b p = true -> between (eval a 0) (eval b 0) x -> each (meaning x) ps.
  Proof.
    unfold check_from. intros Htest (t & Ht & Hx)%place_onto. passed Htest.
    eapply (all_hold_ok _ _ t x Ht); [| eassumption]. eapply (steps_ok bits t x Ht); [| eassumption].
    eauto using with_limits_ok, on_piece_ok.
  Qed.

  Lemma check_piece_ok a b p : check_piece a b p = true -> between (eval a 0) (eval b 0) x -> each (meaning x) ps.
  Proof.
    unfold check_piece. destruct (is_backward p); intros Htest Hx; apply (check_from_ok _ _ _ Htest); [| easy].
    rewrite between_cases in *. tauto.
  Qed.

  Lemma check_pieces_ok b others : forall a first,
    check_pieces a b first others = true -> between (eval a 0) (eval b 0) x -> each (meaning x) ps.
  Proof.
    induction others as [| [c next] others IH]; intros a first; cbn [check_pieces]; [apply check_piece_ok |].
    intros [Hfirst Hrest]%andb_prop Hx.
    assert (between (eval a 0) (eval c 0) x \/ between (eval c 0) (eval b 0) x) as [|];
      [| eauto using check_piece_ok ..].
    rewrite !between_cases in *. lra.
  Qed.
End Cover.

Definition check_cover bits steps (a b : term) holes ps first others : bool :=
  given constants := establish bits steps in check_pieces bits constants holes ps a b first others.

Definition precedes (strict : bool) (y z : R) : Prop := if strict then y < z else y <= z.

Theorem cover_sound (open_start open_end : bool) bits steps a b holes ps first others :
  check_cover bits steps a b holes ps first others = true ->
  forall x, precedes open_start (eval a 0) x /\ precedes open_end x (eval b 0) ->
    away_from holes x (each (meaning x) ps).
Proof.
  unfold check_cover. destruct (establish bits steps) eqn:Hconstants; [| easy]. intros Htest x Hx.
  apply away_from_ok. intros Haway.
  apply (check_pieces_ok _ _ _ _ (establish_ok _ _ _ Hconstants) x Haway _ _ _ _ Htest).
  apply between_cases. destruct open_start, open_end; cbn in Hx; lra.
Qed.

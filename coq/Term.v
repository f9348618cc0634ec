(** Terms in one variable: their values, and where they are defined. *)

From Coq Require Import Reals Bool Lra.
From Coquelicot Require Import Coquelicot.
From Numcert Require Import Special Analysis.
Open Scope R_scope.

Inductive unary := Neg | Abs | Sqrt | Exp | Ln | Cos | Sin | Atan | Asin | Erfc.
Inductive binary := Add | Sub | Mul | Div | Min | Max.

Inductive term :=
| X
| Int (n : Z)
| Pi
| Unary (f : unary) (a : term)
| Binary (f : binary) (a b : term)
| Pow (a : term) (n : nat)
| Integral (f a b : term).

Coercion Unary : unary >-> Funclass.
Coercion Binary : binary >-> Funclass.

Definition unary_value (f : unary) (y : R) : R :=
  match f with
  | Neg => - y | Abs => Rabs y | Sqrt => sqrt y | Exp => exp y | Ln => ln y
  | Cos => cos y | Sin => sin y | Atan => atan y | Asin => asin y | Erfc => erfc y
  end.

Definition binary_value (f : binary) (y z : R) : R :=
  match f with Add => y + z | Sub => y - z | Mul => y * z | Div => y / z | Min => Rmin y z | Max => Rmax y z end.

(** A constant is read at [x = 0]. *)
Fixpoint eval (e : term) (x : R) : R :=
  match e with
  | X => x
  | Int n => IZR n
  | Pi => PI
  | Unary f a => unary_value f (eval a x)
  | Binary f a b => binary_value f (eval a x) (eval b x)
  | Pow a n => eval a x ^ n
  | Integral f a b => RInt (eval f) (eval a 0) (eval b 0)
  end.

(** These leave out the ends of a domain, where there is no derivative. *)
Definition unary_domain (f : unary) (y : R) : Prop :=
  match f with Sqrt | Ln => 0 < y | Asin => -1 < y < 1 | _ => True end.

Definition binary_domain (f : binary) (z : R) : Prop := match f with Div => z <> 0 | _ => True end.

(** Coq's division, [ln] and [sqrt] give a value everywhere. This says that no such made-up value is used. *)
Fixpoint defined (e : term) (x : R) : Prop :=
  match e with
  | X | Int _ | Pi => True
  | Unary f a => defined a x /\ unary_domain f (eval a x)
  | Binary f a b => defined a x /\ defined b x /\ binary_domain f (eval b x)
  | Pow a _ => defined a x
  | Integral f a b => forall y, between (eval a 0) (eval b 0) y -> defined f y
  end.

Scheme Equality for unary.
Scheme Equality for binary.

(** It is written with [if], which stops at the first difference. *)
Fixpoint same (e e' : term) : bool :=
  match e, e' with
  | X, X | Pi, Pi => true
  | Int n, Int n' => Z.eqb n n'
  | Unary f a, Unary f' a' => if unary_beq f f' then same a a' else false
  | Binary f a b, Binary f' a' b' => if binary_beq f f' then if same a a' then same b b' else false else false
  | Pow a n, Pow a' n' => if Nat.eqb n n' then same a a' else false
  | Integral f a b, Integral f' a' b' => if same f f' then if same a a' then same b b' else false else false
  | _, _ => false
  end.

Lemma same_ok e : forall e', same e e' = true -> e = e'.
Proof.
  induction e; intros []; cbn [same]; try easy; rewrite <- ?andb_lazy_alt, ?andb_true_iff, ?Z.eqb_eq, ?Nat.eqb_eq;
    intros; f_equal; intuition auto using internal_unary_dec_bl, internal_binary_dec_bl.
Qed.

(** Long integers from machine words, which Coq reads far faster. Any result will do, so nothing is proved. *)

From Coq Require Import List ZArith Uint63 PArray.
From Bignums Require Import BigN BigZ BigQ.
From Numcert Require Import Model Polynomial.
Import ListNotations.
Open Scope list_scope.

Definition of_word (word : int) : bigZ := BigZ.Pos (BigN.N0 word).
Definition word_base : bigZ := of_word (1 << 60).

(** A word holds 60 bits, the highest first. Its lowest bit ends a number, and the next then gives the sign. *)
Fixpoint numbers (words : array int) (count : nat) (index : int) (high : bigZ) : list bigZ :=
  match count with
  | O => []
  | S count =>
    let word := get words index in
    let n := (high * word_base + of_word (word >> 2))%bigZ in
    if is_even word then numbers words count (index + 1) n
    else (if is_even (word >> 1) then n else BigZ.opp n) :: numbers words count (index + 1) 0
  end.

Definition integers (words : array int) : list bigZ := numbers words (Z.to_nat (to_Z (length words))) 0 0.

(** The error comes first, and then the coefficients. *)
Definition packed (scale : Z) (words : array int) : model :=
  let all := integers words in Model (tl all) (hd 0%bigZ all) scale.

Definition fraction (words : array int) : bigQ :=
  let all := integers words in BigQ.div (BigQ.Qz (nth 0 all 0%bigZ)) (BigQ.Qz (nth 1 all 0%bigZ)).

Fixpoint monomial (c : bigZ) (exponents : list N) : poly :=
  match exponents with
  | [] => Const (BigQ.Qz c)
  | n :: exponents => N.iter n (horner zero) (horner (monomial c exponents) zero)
  end.

(** The exponents of each term, from the first variable on, and the coefficients. *)
Definition sparse (exponents : list (list N)) (words : array int) : poly :=
  fold_right (fun '(c, term) => poly_add (monomial c term)) zero (combine (integers words) exponents).

(** For each test of the library, evidence that passes, and evidence that breaks that test alone. *)

From Coq Require Import List.
From Bignums Require Import BigZ.
From Numcert Require Import Model Polynomial Evidence.
Import ListNotations.
Open Scope list_scope.
Open Scope Z_scope.

Ltac computes := vm_compute; reflexivity.

(** A model in units of 1/1024. *)
Definition guess (coefficients : list Z) (error : Z) : model :=
  Model (map BigZ.of_Z coefficients) (BigZ.of_Z error) (-10).
Definition fraction_of (n d : Z) : term := Div (Int n) (Int d).

(** * Rules for constants: a true claim, and one with the guess moved *)

Definition accepts (s : step) : bool := check_constants 64 [Plain s] [].

Goal accepts (ByPi (guess [3217] 1)) = true. computes. Qed.
Goal accepts (ByPi (guess [3215] 1)) = false. computes. Qed.
Goal accepts (ByExp (Int 1) (guess [2784] 1)) = true. computes. Qed.
Goal accepts (ByExp (Int 1) (guess [2782] 1)) = false. computes. Qed.
Goal accepts (ByLn (Int 2) no_squares (guess [710] 1)) = true. computes. Qed.
Goal accepts (ByLn (Int 2) no_squares (guess [711] 1)) = false. computes. Qed.
Goal accepts (ByAtan (Int 1) (guess [804] 1)) = true. computes. Qed.
Goal accepts (ByAtan (Int 1) (guess [803] 1)) = false. computes. Qed.
Goal accepts (ByCircle (Int 1) (guess [553] 1) (guess [862] 1)) = true. computes. Qed.
Goal accepts (ByCircle (Int 1) (guess [555] 1) (guess [862] 1)) = false. computes. Qed.
Goal accepts (ByCircle (Int 1) (guess [553] 1) (guess [860] 1)) = false. computes. Qed.
Goal accepts (ByErfc (Int 1) 20 64 (guess [377] 1) (guess [161] 1)) = true. computes. Qed.
Goal accepts (ByErfc (Int 1) 20 64 (guess [377] 1) (guess [163] 1)) = false. computes. Qed.
Goal accepts (ByErfc (Int 1) 20 64 (guess [379] 1) (guess [161] 1)) = false. computes. Qed.
Goal accepts (ByErfc (Int 1) 3 64 (guess [377] 1) (guess [161] 1)) = false. computes. Qed.
Goal accepts (BySqrt (Int 2) no_squares (guess [1448] 1)) = true. computes. Qed.
Goal accepts (BySqrt (Int 2) no_squares (guess [1450] 1)) = false. computes. Qed.
Goal accepts (BySqrt (Int 2) no_squares (guess [-1448] 1)) = false. computes. Qed.
Goal accepts (ByQuotient (Int 1) (Int 3) no_squares (guess [341] 1)) = true. computes. Qed.
Goal accepts (ByQuotient (Int 1) (Int 3) no_squares (guess [340] 1)) = false. computes. Qed.

(** * Coq gives each of these the value 0, but the claims language gives them none *)

Goal accepts (ByQuotient (Int 0) (Int 0) no_squares (guess [] 1)) = false. computes. Qed.
Goal accepts (BySqrt (Int (-1)) no_squares (guess [] 1)) = false. computes. Qed.
Goal accepts (ByLn (Int 0) no_squares (guess [] 1)) = false. computes. Qed.
Goal check_constants 64 [] [AtMost (fraction_of 1 0) (Int 1)] = false. computes. Qed.

(** * Comparisons *)

Goal check_constants 64 [] [AtMost (fraction_of 1 3) (fraction_of 2 6)] = true. computes. Qed.
Goal check_constants 64 [] [Below (fraction_of 1 3) (fraction_of 2 6)] = false. computes. Qed.
Goal check_constants 64 [] [Apart (fraction_of 1 3) (fraction_of 2 6)] = false. computes. Qed.
Goal check_constants 64 [] [Equal (fraction_of 1 3) (fraction_of 1 2)] = false. computes. Qed.

(** * Covers *)

Definition plain : piece := Piece false [] [] [] [].
Definition on_unit (p : proposition) (first : piece) others := check_cover 64 [] (Int (-1)) (Int 1) [] [p] first others.

Goal on_unit (AtMost (Abs X) (Int 1)) plain [] = true. computes. Qed.
Goal on_unit (Below (Abs X) (Int 1)) plain [] = false. computes. Qed.

(** Here [x = - t], and [(x + 1)^2 = |(z - 1)^2|^2 / 4] needs its squares. *)
Definition square : proposition := AtMost (Int 0) (Pow (Add X (Int 1)) 2).
Goal on_unit square (Piece false [] [] [] [[guess [512; -1024; 512] 0]]) [] = true. computes. Qed.
Goal on_unit square plain [] = false. computes. Qed.

(** The last piece reaches the end of the range, wherever it starts. *)
Goal on_unit (AtMost X (Int 1)) plain [(Int 0, plain)] = true. computes. Qed.
Goal on_unit (AtMost X (Int 0)) plain [(Int 0, plain)] = false. computes. Qed.

(** On [0, 1], [x = (1 - t) / 2]. So [x / x] is 1 away from 0, but [(x + 1) / x] is not. *)
Definition is_one (above : term) (holes : list term) : bool :=
  let half := [guess [512] 0] in
  let limit := ByLimit above X half half no_squares (guess [1024] 0) in
  check_cover 64 [] (Int 0) (Int 1) holes [AtMost (Div above X) (Int 1)] (Piece false [] [limit] [] []) [].

Goal is_one X [Int 0] = true. computes. Qed.
Goal is_one X [Int 1] = false. computes. Qed.
Goal is_one (Add X (Int 1)) [Int 0] = false. computes. Qed.

(** * Identities *)

Definition x_squared : formula := Raise (Var 0) 2.
Definition by_square (sign : Z) : list tree :=
  [Identity [Summand (Fraction.of_Z sign) [0%nat] Polynomial.one; Summand (Fraction.of_Z 1) [] (variable 0)]].

Goal check_identities [] [IsAtMost (Whole 0) x_squared] (by_square 1) = true. computes. Qed.
Goal check_identities [] [IsLess (Whole 0) x_squared] (by_square 1) = false. computes. Qed.
Goal check_identities [] [IsAtMost x_squared (Whole 0)] (by_square (-1)) = false. computes. Qed.
Goal check_identities [] [IsAtMost (Whole 0) x_squared] [] = false. computes. Qed.

(** The tactics [lra] and [nra] for [rational], by reflection into the standard library's [Q].

    They read [+ - *], [^+ 2], numerals and their inverses, the comparisons and the connectives.
    Any other term, such as [n%:R] or [x^-1], is an unknown. *)
From Coq Require QArith Lqa.
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From Tempsec Require Import Rationals.
Import GRing.Theory.

Module Reflection.
Import QArith Operations.

Inductive term :=
  | Unknown of nat | Numeral of nat | Reciprocal of nat
  | Add of term & term | Mul of term & term | Opp of term.

Inductive test :=
  | Le of term & term | Lt of term & term | Eqb of term & term
  | Andb of test & test | Orb of test & test | Negb of test | Truth of bool.

Inductive formula :=
  | Holds of test | Fails of test | Eq of term & term | Absurd
  | And of formula & formula | Or of formula & formula | Implies of formula & formula.

Section Meaning.
Variables (known : seq rational) (unknown : nat -> Q).

Fixpoint value t : rational :=
  match t with
  | Unknown i => nth 0 known i | Numeral n => n%:R | Reciprocal n => n%:R^-1
  | Add a b => value a + value b | Mul a b => value a * value b | Opp a => - value a
  end%R.

Fixpoint passes t : bool :=
  match t with
  | Le a b => value a <= value b | Lt a b => value a < value b
  | Eqb a b => eq_op (value a) (value b)
  | Andb a b => passes a && passes b | Orb a b => passes a || passes b
  | Negb a => ~~ passes a | Truth b => b
  end%R.

Fixpoint meaning f : Prop :=
  match f with
  | Holds t => passes t | Fails t => passes t = false | Eq a b => value a = value b
  | And a b => meaning a /\ meaning b | Or a b => meaning a \/ meaning b
  | Implies a b => meaning a -> meaning b | Absurd => False
  end.

Fixpoint value_Q t : Q :=
  match t with
  | Unknown i => unknown i | Numeral n => Z.of_nat n # 1 | Reciprocal n => / (Z.of_nat n # 1)
  | Add a b => value_Q a + value_Q b | Mul a b => value_Q a * value_Q b | Opp a => - value_Q a
  end.

Fixpoint passes_Q t : Prop :=
  match t with
  | Le a b => value_Q a <= value_Q b | Lt a b => value_Q a < value_Q b
  | Eqb a b => value_Q a == value_Q b
  | Andb a b => passes_Q a /\ passes_Q b | Orb a b => passes_Q a \/ passes_Q b
  | Negb a => ~ passes_Q a | Truth b => if b then True else False
  end.

Fixpoint meaning_Q f : Prop :=
  match f with
  | Holds t => passes_Q t | Fails t => ~ passes_Q t | Eq a b => value_Q a == value_Q b
  | And a b => meaning_Q a /\ meaning_Q b | Or a b => meaning_Q a \/ meaning_Q b
  | Implies a b => meaning_Q a -> meaning_Q b | Absurd => False
  end.
End Meaning.

Lemma to_QD (x y : rational) : to_Q (x + y)%R == to_Q x + to_Q y. Proof. exact: of_QK. Qed.
Lemma to_QM (x y : rational) : to_Q (x * y)%R == to_Q x * to_Q y. Proof. exact: of_QK. Qed.
Lemma to_QN (x : rational) : to_Q (- x)%R == - to_Q x. Proof. exact: of_QK. Qed.
Lemma to_QV (x : rational) : to_Q (x^-1)%R == / to_Q x. Proof. exact: of_QK. Qed.

Lemma to_Q_nat n : to_Q (n%:R)%R == Z.of_nat n # 1.
Proof.
elim: n => [|n IH]; first exact: of_QK.
by rewrite mulrS to_QD IH (of_QK 1) /Qeq /Qplus; cbn [Qnum Qden]; lia.
Qed.

Section Soundness.
Variable known : seq rational.
Let unknown i := to_Q (nth 0%R known i).

Lemma value_sound t : to_Q (value known t) == value_Q unknown t.
Proof.
elim: t => [i | n | n | a Ha b Hb | a Ha b Hb | a Ha]; cbn [value value_Q] => //.
- exact: to_Q_nat.
- by rewrite to_QV to_Q_nat.
- by rewrite to_QD Ha Hb.
- by rewrite to_QM Ha Hb.
- by rewrite to_QN Ha.
Qed.

Lemma equal_sound a b : value known a = value known b <-> value_Q unknown a == value_Q unknown b.
Proof. by rewrite -!value_sound; split=> [-> | /to_Q_inj]. Qed.

Lemma passes_sound t : reflect (passes_Q unknown t) (passes known t).
Proof.
elim: t => [a b | a b | a b | a Ha b Hb | a Ha b Hb | a Ha | []]; cbn [passes passes_Q].
- by apply: (equivP (leP _ _)); rewrite !value_sound.
- apply: (equivP (negPP (leP _ _))); rewrite !value_sound; split; Lqa.lra.
- exact: (equivP eqP (equal_sound _ _)).
- exact: andPP.
- exact: orPP.
- exact: negPP.
- by left.
- by right.
Qed.

Lemma meaning_sound f : meaning known f <-> meaning_Q unknown f.
Proof.
elim: f => [t | t | a b | | a ? b ? | a ? b ? | a ? b ?]; cbn [meaning meaning_Q]; try tauto.
- by case: (passes_sound t).
- by case: (passes_sound t).
- exact: equal_sound.
Qed.
End Soundness.

Lemma by_reflection known f : (forall unknown, meaning_Q unknown f) -> meaning known f.
Proof. by move=> valid; apply/meaning_sound. Qed.

(* [known] is a list whose tail is left open, so that looking a term up can add it. *)
Ltac open_list _ := lazymatch open_constr:(@size rational _) with size ?tail => tail end.

Ltac place x known :=
  match known with
  | _ => let _ := match goal with _ => is_evar known;
           let rest := open_list tt in unify known (@cons rational x rest) end in
         constr:(0%nat)
  | ?y :: _ => let _ := match goal with _ => unify x y end in constr:(0%nat)
  | _ :: ?rest => let i := place x rest in constr:(S i)
  end.

Ltac is_numeral n := lazymatch n with O => idtac | S ?m => is_numeral m end.

Ltac term known x :=
  let two make a b := let a := term known a in let b := term known b in constr:(make a b) in
  let numeral make n := let _ := match goal with _ => is_numeral n end in constr:(make n) in
  match x with
  | (?a + ?b)%R => two Add a b
  | (?a * ?b)%R => two Mul a b
  | (?a ^+ 2)%R => two Mul a a
  | (- ?a)%R => let a := term known a in constr:(Opp a)
  | GRing.zero _ => constr:(Numeral 0)
  | GRing.one _ => constr:(Numeral 1)
  | GRing.natmul (GRing.one _) ?n => numeral Numeral n
  | GRing.inv (GRing.natmul (GRing.one _) ?n) => numeral Reciprocal n
  | _ => let i := place x known in constr:(Unknown i)
  end.

Ltac terms known make a b :=
  let T := type of a in let _ := match goal with _ => unify T rational end in
  let a := term known a in let b := term known b in constr:(make a b).

Ltac test known t :=
  let two make a b := let a := test known a in let b := test known b in constr:(make a b) in
  lazymatch t with
  | @Order.le _ _ ?a ?b => terms known Le a b
  | @Order.lt _ _ ?a ?b => terms known Lt a b
  | @eq_op _ ?a ?b => terms known Eqb a b
  | ?a && ?b => two Andb a b
  | ?a || ?b => two Orb a b
  | ~~ ?a => let a := test known a in constr:(Negb a)
  | true => constr:(Truth true)
  | false => constr:(Truth false)
  end.

Ltac formula known f :=
  let two make a b := let a := formula known a in let b := formula known b in constr:(make a b) in
  lazymatch f with
  | is_true ?t => let t := test known t in constr:(Holds t)
  | ?t = true => let t := test known t in constr:(Holds t)
  | ?t = false => let t := test known t in constr:(Fails t)
  | ?a = ?b => terms known Eq a b
  | ?a /\ ?b => two And a b
  | ?a \/ ?b => two Or a b
  | ?a -> ?b => two Implies a b
  | ~ ?a => two Implies a False
  | False => constr:(Absurd)
  end.

Ltac close known :=
  lazymatch known with _ :: ?rest => close rest | _ => unify known (@nil rational) end.

Ltac is_formula f :=
  assert_succeeds (let known := open_list tt in
                   let f := formula known f in idtac).

Ltac gather taken :=
  match goal with
  | fact : ?f |- _ =>
      lazymatch taken with context [fact] => fail | _ => is_formula f end;
      generalize fact; gather (fact, taken)
  | _ => idtac
  end.

Ltac to_Q :=
  intros;
  lazymatch goal with |- ?goal => tryif is_formula goal then idtac else exfalso end;
  gather tt;
  let known := open_list tt in
  lazymatch goal with |- ?goal =>
    let f := formula known goal in close known; refine (@by_reflection known f _)
  end;
  clear; intro;
  cbv [meaning_Q passes_Q value_Q Z.of_nat Pos.of_succ_nat Pos.succ Qinv Qnum Qden].
End Reflection.

Ltac lra := Reflection.to_Q; Lqa.lra.
Ltac nra := Reflection.to_Q; Lqa.nra.

(** For each of the paper's lemmas, parameters that meet it with a bound that says something. *)
From Tempsec Require Import Model Enclosures Order IdenticalItems PackingModel.
From Tempsec Require Import ExamplesErlang ExamplesPacking LemmaModel Lemmas.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Notation Ticks n N := {ffun 'I_n -> 'I_N}.
Notation equal n gamma := (numbered_items gamma (fun _ : 'I_n => 1)).

Lemma equal_are_valid n gamma : 0 < gamma -> valid (equal n gamma) (identical_item gamma).
Proof. by move=> gamma_gt0; apply: numbered_items_are_valid => // _; apply: ler01. Qed.

(** The first of two rounds. *)
Definition halfway : 'I_2 := ord0.

Example a_run_holds_the_best_set (item := three_items (1 / 4)) (ticks : Ticks 3 2) :
  tentative_of (scale_identical (arrivals_in item (ticks ord0).+1 ticks) (slots (1 / 4) 1))
  = best_set item (1 / 4) 1 ticks (ticks ord0).
Proof.
have /three_items_are_valid/identical_are_lengths items : 0 < 1 / 4 :> rational by lra.
by case: (runs_hold_the_tentative_sets _ _ _ _ 1 1 ticks ord0 items).
Qed.

(** The items are worth 6, and half of that has come. *)
Example lemma_1_halfway :
  3 / 2 <= \E_(ticks : Ticks 3 2) total_value
    (best_set (three_items (1 / 800)) (1 / 800) 1 ticks halfway).
Proof.
have gamma_gt0 : 0 < 1 / 800 :> rational by vm_compute.
apply: le_trans (@lemma_1 _ _ _ _ 1 gamma_gt0 isT (three_items_are_valid gamma_gt0) halfway
  (1 / 20) (1 / 20) _ _ _ _ (all_three_may_be_taken _)); rewrite ?all_three_are_worth_6.
all: by vm_compute; split.
Qed.

Notation failures n N gamma B := (expected_failures (equal n gamma) gamma B
  (fun (ticks : Ticks n N) (_ : unit) => tentative_rounds (equal n gamma) gamma B ticks)).

(** Of a hundred items, ten come in a tenth of the time. *)
Example lemma_3_with_one_slot start : failures 100 (10 ^ 8) (1 / 100) 1 start (10 ^ 7) <= 61 / 10.
Proof.
suff small N length : N%:R = 10 ^+ 8 :> rational -> length%:R = 10 ^+ 7 :> rational ->
  failures 100 N (1 / 100) 1 start length <= 61 / 10 by apply: small; apply: natrX.
move=> NE lengthE; have gamma_gt0 : 0 < 1 / 100 :> rational by vm_compute.
have items := equal_are_valid 100 gamma_gt0.
have fine : 1 / (1 / 100) < N%:R :> rational by rewrite NE; vm_compute.
apply: le_trans (@lemma_3 _ _ _ _ 1 gamma_gt0 isT items fine _ _
  (@tentative_rounds_are_a_coupling _ _ _ _ 1 gamma_gt0 isT items fine) start _ (1 / 10) _) _.
all: by rewrite NE lengthE; vm_compute.
Qed.

(** Of a thousand items, a hundred come in a time γ. *)
Example lemma_5_with_a_hundred_slots start :
  failures 1000 (10 ^ 10) (1 / 10) 100 start (10 ^ 9) <= 21.
Proof.
suff small N length : N%:R = 10 ^+ 10 :> rational -> length%:R = 10 ^+ 9 :> rational ->
  failures 1000 N (1 / 10) 100 start length <= 21 by apply: small; apply: natrX.
move=> NE lengthE; have gamma_gt0 : 0 < 1 / 10 :> rational by vm_compute.
have items := equal_are_valid 1000 gamma_gt0.
have fine : 100 / (1 / 10) < N%:R :> rational by rewrite NE; vm_compute.
apply: le_trans (@lemma_5 _ _ _ _ 100 gamma_gt0 isT items fine _ _
  (@tentative_rounds_are_a_coupling _ _ _ _ 100 gamma_gt0 isT items fine) start _ 10 _ _) _.
- by rewrite NE lengthE; vm_compute.
- by vm_compute; split.
by rewrite NE; vm_compute.
Qed.

(** Whatever the items and the grids, with a thousand slots and ε = 1/4. *)
Example lemma_7_with_a_thousand_slots n N M (l : 'I_N.+1) U :
  let: (item, size) := (@alike n (1 / 4) [:: SLOTS] val, 10 ^+ 3) in
  let run ticks coins := scale_packing (map (request_under item id ticks coins) (order ticks))
    (plain (1 / 4) [:: (SLOTS, size)]) (1 / 4) share_equally in
  \E_(ticks : Ticks n N.+1) \E_(coins : {ffun 'I_n -> 'I_M.+1}) ((came_in l ticks == U)
    && (size - size / size < tentative_load (1 / 4) (run ticks coins) SLOTS l))%:R
  <= (\E_(ticks : Ticks n N.+1) (came_in l ticks == U)%:R) / (1 * size)
     + (n%:R ^+ 2 / N.+1%:R + n%:R / M.+1%:R).
Proof.
have [|problem solver margin _] :=
  @suitP n (1 / 4) [:: (SLOTS, 10 ^+ 3)] [::] (10 ^+ 3) 1 (1 / 4); first by vm_compute.
have log_B : log_at_most (1%:R * 10 ^+ 3) 9 by exists 18%N; vm_compute.
apply: (lemma_7 _ _ _ _ _ _ _ _ _ _ _ _ _ _ l U problem solver margin _ log_B _ (mem_head _ _)).
all: by vm_compute.
Qed.

Example lemma_9_halfway :
  4 / 5 <= \E_(ticks : Ticks 3 2) total_value
    (greedy_set (three_items (1 / 800)) 1 (1 / 2) ticks halfway).
Proof.
have gamma_gt0 : 0 < 1 / 800 :> rational by vm_compute.
have items := identical_are_lengths (three_items_are_valid gamma_gt0).
apply: le_trans (@lemma_9 _ _ _ _ (1 / 2) 1 gamma_gt0 isT items halfway (1 / 20) (fun=> 1) _ _ _).
- by rewrite all_three_are_worth_6; vm_compute.
- by vm_compute.
- by vm_compute; split.
split=> [j|]; first by vm_compute.
by rewrite /= sumr_const card_ord; vm_compute.
Qed.

(** In the last of a thousand rounds, whichever items came before. *)
Example lemma_10_at_the_end n U (item := equal n (1 / 100)) (l : 'I_1000 := ord_max) :
  let algorithm arrivals := scale_lengths arrivals (slots (1 / 100) 1) (1 / 2) in
  2 / 5 * (\E_(ticks : Ticks n 1000) (came_in l ticks == U)%:R)
  <= \E_(ticks : Ticks n 1000)
       ((came_in l ticks == U) && would_fit item (1 / 100) 1 algorithm ticks l)%:R.
Proof.
have gamma_gt0 : 0 < 1 / 100 :> rational by vm_compute.
have items := identical_are_lengths (equal_are_valid n gamma_gt0).
apply: le_trans (@lemma_10 _ _ _ _ (1 / 2) 1 gamma_gt0 isT items l U _ _).
- by apply: ler_wpmul2r; [apply: Expectation.expectation_ge0 => ticks; apply: ler0n | vm_compute].
- by vm_compute.
by vm_compute.
Qed.

(** Rounds 50 and 60 of 100. *)
Example lemma_11_ten_rounds_apart n (item := equal n (1 / 10)) :
  let H l := \E_(ticks : Ticks n 100) (long_tentatives item 1 (1 / 2) 10 ticks l)%:R in
  H (@Ordinal 100 49 isT) <= H (@Ordinal 100 59 isT) + 3 / 100.
Proof.
have /(equal_are_valid n)/identical_are_lengths items : 0 < 1 / 10 :> rational by lra.
apply: le_trans (@lemma_11 _ _ _ _ (1 / 2) 1 items (@Ordinal 100 49 isT)
  (@Ordinal 100 59 isT) 10 _ erefl) _.
  by vm_compute.
by rewrite ler_add2l; vm_compute.
Qed.

(** One row of the size 100, and a hundred columns that each need and earn 1. *)
Example lemma_12_halfway :
  40 <= \E_(ticks : Ticks 100 2) Num.min #|came_in 1 ticks|%:R 50.
Proof.
apply: le_trans (@lemma_12 1 100 2 (fun _ _ => 1) (fun=> 100) 100 1 (fun=> 1) halfway 1 (1 / 5) _
  (fun=> 1) _ _ _ _ _ _ _ _ _ _) => //.
- by rewrite sumr_const card_ord; vm_compute.
- by move=> j; rewrite (leq_trans (max_card _)) ?card_ord.
- by exists 1%N; vm_compute.
- move=> ticks y [unit outside /(_ ord0) fits]; rewrite le_minr; apply/andP; split; last first.
    by apply: le_trans fits _; vm_compute.
  rewrite -sumr_const [leRHS]big_mkcond ler_sum // => j _; rewrite mul1r.
  by case: ifPn => [_ | /outside->] //; case/andP: (unit j).
by split=> [j | j | i]; rewrite ?inE // sumr_const card_ord; vm_compute.
Qed.

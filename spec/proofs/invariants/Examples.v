(** Inputs that meet the hypotheses of each invariant in Statements.v, so that none is vacuous.
    Those for the ratios are in ratios/, beside each theorem. *)
From Tempsec Require Import Model Feasibility Runs.
Local Open Scope ring_scope.

Definition job name value arrival duration :=
  Contract.make (text_of name) value arrival duration 0 [:: (SLOTS, 1)] None.
Definition jobs := [:: job "a" 5 (1/5) (1/4); job "b" 7 (1/4) (1/4); job "c" 9 (1/2) (1/4);
                       job "d" 6 (3/4) (1/4)].
Definition accepted run := map Contract.id (schedule_of run).
Definition one_slot := slots (1/4) 1.

Example algorithms_1_and_3_accept_and_refuse :
  [&& no_negative_limit one_slot, all no_negative_demand jobs,
    accepted (scale_identical jobs one_slot) == map text_of [:: "b"; "d"]%string
    & accepted (scale_lengths jobs one_slot 1) == map text_of [:: "a"; "c"]%string].
Proof. by vm_compute. Qed.

(** All four extensions. The first request takes its second option, which uses up the budget. *)
Example algorithm_2_accepts_and_refuses :
  let cash := text_of "cash" in
  let setting := Setting.make (1/4) [:: (SLOTS, 1)] [:: (cash, 1)] true (fun t => t * t) in
  let option name arrival resource :=
    Contract.make (text_of name) 1 arrival (1/4) 0 [:: (resource, 1)] None in
  let offer name arrival := Request.make (text_of name) arrival 0 (1/2)
    [:: option name arrival SLOTS; option name arrival cash] in
  let halves seen _ := [seq (c, 1/2) | item <- seen, c <- Request.contracts item] in
  let arrivals := [:: offer "a"%string 0; offer "b"%string 1] in
  [&& no_negative_limit setting,
    all (fun item => all no_negative_demand (Request.contracts item)) arrivals
    & schedule_of (scale_packing arrivals setting 0 halves) == [:: option "a"%string 0 cash]].
Proof. by vm_compute. Qed.

Example a_coin_on_the_boundary_picks_the_later_option :
  let: (first, second) := (job "a" 1 0 1, job "a" 2 0 1) in
  round_randomly (Request.make (text_of "a") 0 0 (1/2) [:: first; second])
                 [:: (first, 1/2); (second, 1/4)] = [:: second].
Proof.
apply: (@coin_picks_by_the_running_sum _ _ [:: job "a" 1 0 1] _ [::]); rewrite ?big_seq1;
  by [reflexivity | vm_compute].
Qed.

Definition spaced (j : 'I_2) := job "" 1 j%:R (1/2).

(** Two items reach the bound on a schedule's size, and belong to each of the three problems. *)
Example a_full_schedule_is_feasible :
  [/\ feasible (slots (1/2) 1) [seq spaced j | j in [set: 'I_2]], ceil (1 / (1/2)) == 2
    & forall j, [&& is_on_time (spaced j), identical_item (1/2) (spaced j),
                    lengths_item (1/2) (spaced j) & packing_item (1/2) (spaced j)]].
Proof.
split; [| by vm_compute | by case=> -[|[|]] // ?; vm_compute].
rewrite /image_mem enum_setT -enumT !enum_ordSl enum_ord0.
by apply/is_feasible_iff_feasible; vm_compute.
Qed.

Example greedy_rounds_up :
  [&& rankable jobs, all (lengths_item (1/4)) jobs
    & map Contract.id (greedy_round_up jobs (1/3)) == map text_of [:: "c"; "b"]%string].
Proof. by vm_compute. Qed.

Example one_set_in_two_orders :
  let seen := [:: job "a" 5 0 (1/4); job "b" 7 1 (1/4)] in
  let seen' := [:: job "b" 7 (1/2) (1/4); job "a" 5 1 (1/4)] in
  [&& rankable seen, perm_eq (map timeless seen) (map timeless seen')
    & size (tentative_of (scale_identical seen one_slot)) == 2%N].
Proof. by vm_compute. Qed.

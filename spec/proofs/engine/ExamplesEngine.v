(** Inputs that meet the hypotheses of the theorems on the engine. *)
From Tempsec Require Import EngineModel Examples.
Local Open Scope ring_scope.

(** The third job is tentative and blocked, and the fourth is accepted with two better ones seen. *)
Example the_engine_takes_steps_of_algorithm_1 :
  let outcome k := outcome_after (fun history c => decide_identical history c one_slot)
    (take k jobs) (nth (job "" 0 0 0) jobs k) in
  [&& valid_setting one_slot, valid_arrivals one_slot jobs, rankable jobs,
    outcome 2%N == (true, false, 0, 2) & outcome 3%N == (true, true, 2, 3)].
Proof. by vm_compute. Qed.

(** Forty items fill more than one block of a tally, and their durations change its scale. *)
Example the_engine_takes_steps_of_algorithm_3 :
  let numbered k := Contract.make [:: k] 1 (k%:R / 40) (1 / (4 + (k %% 3)%:R)) 0 [:: (SLOTS, 1)]
    None in
  let earlier := map numbered (iota 0 40) in let seen := rcons earlier (numbered 40%N) in
  [&& valid_arrivals one_slot seen, rankable seen
    & outcome_after (fun history c => decide_lengths history c one_slot 5) earlier (numbered 40%N)
      == (true, false, 13 / 6 + 13 / 5, 5)].
Proof. by vm_compute. Qed.

(** A slot is given back, and a budget is not. *)
Example the_engine_admits_and_refuses :
  let cash := text_of "cash" in
  let setting := Setting.make (1/4) [:: (SLOTS, 1)] [:: (cash, 1)] true id in
  let use name arrival demand := Contract.make (text_of name) 1 arrival (1/4) 0 demand None in
  let first := use "a"%string 0 [:: (cash, 1); (SLOTS, 1)] in
  let slot := use "b"%string (1/4) [:: (SLOTS, 1)] in let spend :=
    use "c"%string 1 [:: (cash, 1)] in
  let ask c := Request.make (Contract.id c) (Contract.arrival c) 0 0 [:: c] in
  [&& valid_setting setting, valid_arrivals setting [:: first; slot; spend],
    valid_requests setting (map ask [:: first; slot; spend]), is_feasible [:: first] setting,
    fits (held_by [:: first]) slot setting, ~~ fits (held_by [:: first]) spend setting
    & (decide_packing (held_by [:: first]) (ask slot) setting [:: (slot, 1/2)]).2].
Proof. by vm_compute. Qed.

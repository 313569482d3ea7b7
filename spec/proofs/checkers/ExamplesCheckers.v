(** Inputs that meet the hypotheses of the theorems on the checkers. *)
From Tempsec Require Import CheckerModel EngineModel Constructs Feasibility Examples OneOption.
From Tempsec Require Import Series Slackness.
Local Open Scope ring_scope.

Definition cpu := text_of "cpu".
Definition ram := text_of "ram".
Definition task name value demand option :=
  Contract.make (text_of name) value 0 (1/4) 0 demand option.
Definition machine := plain (1/4) [:: (cpu, 3); (ram, 5)].

(** An item takes the better of its options. Two others tie, and the first of them wins. *)
Example a_certificate_passes_and_its_rival_fails :
  let offers := [:: [:: task "a" 6 [:: (cpu, 2); (ram, 1)] (Some 0);
    task "a" 1 [:: (ram, 1)] (Some 1)];
                    [:: task "b" 4 [:: (cpu, 2)] None]; [:: task "c" 4 [:: (cpu, 2)] None]] in
  let sizes := limits machine in
  let tied column := [:: [:: (column, 1/2)]; [::]; [:: (0, 1); (column, -1)]] in
  [&& is_valid_lp machine offers sizes,
    passes machine offers sizes (Certificate.make [:: 1; 0; 1/2; 0] [:: 2; 0; 2] (tied 2))
    & ~~ passes machine offers sizes (Certificate.make [:: 1; 0; 0; 1/2] [:: 2; 0; 2] (tied 3))].
Proof. by vm_compute. Qed.

(** One item that needs two resources. The scarcer of them, if either is scarce, has a price. *)
Definition needy (_ : 'I_1) := task "a" 6 [:: (cpu, 1); (ram, 2)] None.

Definition for_no_item := Certificate.make [::] [:: 0; 0] [:: [::]; [::]].
Definition for_the_item (cpus rams : rational) :=
  if (1 <= cpus) && (2 <= rams) then Certificate.make [:: 1] [:: 0; 0] [:: [::]; [::]]
  else if 2 * cpus <= rams then Certificate.make [:: cpus] [:: 6; 0] [:: [:: (0, 1)]; [::]]
  else Certificate.make [:: rams / 2] [:: 0; 3] [:: [::]; [:: (0, 1/2)]].
Definition propose (seen : seq Request) sizes :=
  if seen is [::] then for_no_item else for_the_item (lookup sizes cpu) (lookup sizes ram).

(** Replace a term by its sign, which depends on no variable. *)
Definition sign (x : rational) := (x <= 0, 0 <= x).
Ltac keep_sign term :=
  let found := eval vm_compute in (sign term) in
  assert (known : sign term = found) by (vm_compute; reflexivity);
  revert known; generalize term; move=> ? [? ?].

Ltac check_certificate :=
  (rewrite flawsE; last by vm_compute);
  rewrite /= /row_is_fine /column_is_fine /row_use ?big_ord_recl ?big_ord0;
  repeat match goal with
  | |- context [sign_of_price ?certificate ?row] => keep_sign (sign_of_price certificate row)
  | |- context [_gain ?program ?certificate ?j] => keep_sign (_gain program certificate j)
  end;
  rewrite /= ?coefficient_cons /coefficient ?big_nil /= ?eqxx ?oner_eq0 ?[0 == 1]eq_sym ?oner_eq0;
  lra.

Example a_solver_always_passes :
  [/\ valid needy (packing_item (1/4)), are_labelled needy id
    & always_passes needy id machine [:: cpu; ram] propose].
Proof.
split; first by split=> [i j | j]; [rewrite !ord1 | vm_compute].
  by split=> [j | i j | i j]; [exists j | rewrite !ord1..].
move=> T N M ticks coins listed [|[? cpus] [|[? rams] [|]]] // once [-> ->] /and3P[/= ? ? _].
cbv zeta; rewrite (eq_map (request_alone _ _ _ _)) /passes.
case: listed once => [_ | i [_ | j rest /andP[]]]; last by rewrite !ord1 mem_head.
  rewrite -[packing_program _ _ _]/(Program.make [::] [::] [:: cpus; rams]).
  rewrite -[propose _ _]/for_no_item.
  by check_certificate.
have -> : packing_program (offers_in_tie_order [:: request_under needy T ticks coins i])
    [:: (cpu, cpus); (ram, rams)] machine =
      Program.make [:: 6] [:: [:: (0, 1); (1, 2)]] [:: cpus; rams].
  by rewrite /request_under /arrived_under /=; move: (T _) (_%:R / M%:R) => ? ?; vm_compute.
rewrite -[propose _ _]/(for_the_item cpus rams) /for_the_item.
have : 2 * (rams / 2) = rams by lra.
by move: (rams / 2) => half ?; do 2?case: ifP => ?; check_certificate.
Qed.

(** Prices at three instants show that no schedule of the four jobs is worth more than 14. *)
Example prices_meet_the_best_schedule :
  let offers := [seq [:: c] | c <- jobs] in
  let schedule := [:: job "a" 5 (1/5) (1/4); job "c" 9 (1/2) (1/4)] in
  let quotes := [:: (SLOTS, 1/4, 5); (SLOTS, 1/2, 3); (SLOTS, 3/4, 13/2)] in
  feasible one_slot schedule /\
  [&& all has_duration (flatten offers), all (mem (flatten offers)) schedule,
    all (fun offer => count (mem offer) schedule <= 1)%N offers, total_value schedule == 14
    & round_down (price_bound offers one_slot quotes) offers 1 == 14].
Proof.
by split; [apply/is_feasible_iff_feasible | rewrite /total_value !big_cons big_nil]; vm_compute.
Qed.

(** Options, a budget, durations and half-open intervals. "b" starts just as "a" ends, and the
    budget pays for one dear option. What is too much in a schedule does not count. *)
Example a_schedule_and_prices_pin_the_optimum :
  let cash := text_of "cash" in
  let setting := Setting.make (1/2) [:: (cpu, 1)] [:: (cash, 1)] true id in
  let cheap name time := Contract.make (text_of name) 1 time (1/4) 0 [:: (cpu, 1)] (Some 0) in
  let dear name time :=
    Contract.make (text_of name) 3 time (1/4) 0 [:: (cash, 1); (cpu, 1)] (Some 1) in
  let offers := [:: [:: cheap "a"%string 0; dear "a"%string 0];
                    [:: cheap "b"%string (1/4); dear "b"%string (1/4)]] in
  let best := [:: dear "a"%string 0; cheap "b"%string (1/4)] in
  let too_dear := [:: dear "a"%string 0; dear "b"%string (1/4)] in
  [&& valid_setting setting, valid_arrivals setting (flatten offers), uniq (flatten offers),
    all (fun c => is_on_time c && no_negative_demand c) best,
    supported_range offers setting best [:: (cash, 1, 2)] 1 == (4, 4)
    & supported_range offers setting too_dear [::] 1 == (3, 6)].
Proof. by vm_compute. Qed.

(** Three jobs of different lengths serve one slot for all but a tenth of the time 1 + γ. *)
Example short_jobs_nearly_fill_the_relaxation :
  let schedule := [:: job "a" 1 0 (1/2); job "b" 1 (11/20) (2/5); job "c" 1 1 (1/2)] in
  feasible (slots (1/2) 1) schedule /\
  all (fun c => [&& is_on_time c, Contract.duration c <= 1/2 & no_negative_demand c]) schedule.
Proof. by split; [apply/is_feasible_iff_feasible |]; vm_compute. Qed.

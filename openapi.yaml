# Generated from the schemas by "npm run openapi".
openapi: 3.0.3
info:
  title: Utem
  version: 0.1.0
  description: |-
    Describe a shop and its orders, and get a verified schedule with its distance from optimal.

    A **job** is a production order; a **run** is a queued solve. Errors are RFC 9457 `application/problem+json`.
    Unknown fields and query parameters are refused. In answers, only `status` and `state` are closed enums.
  license:
    name: MIT
    url: https://opensource.org/license/mit
components:
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: One of `API_KEYS`, if any is set.
  schemas:
    Algorithm:
      description: A method that `options.algorithm` can name.
      additionalProperties: false
      type: object
      required:
        - id
        - role
        - classes
        - method
        - guarantee
        - cost
        - usesInitial
      properties:
        id:
          description: What to give as `options.algorithm`.
          type: string
        role:
          description: "`rule`: one pass. `search`: improves until it is stopped. `proof`: raises the lower bound."
          type: string
        classes:
          description: The widest classes that it fits, as α|β|γ, or `any`.
          type: array
          items:
            type: string
        method:
          description: How it works.
          type: string
        guarantee:
          description: How good its result is.
          type: string
        cost:
          description: Its running time.
          type: string
        usesInitial:
          description: It can start from `options.initial`.
          type: boolean
    AlgorithmList:
      description: Algorithms, in the order in which `auto` prefers them.
      additionalProperties: false
      type: object
      required:
        - algorithms
      properties:
        algorithms:
          description: All of them, or those that fit the class asked for.
          type: array
          items:
            $ref: "#/components/schemas/Algorithm"
    Alternative:
      description: A machine that can do an operation.
      additionalProperties: false
      type: object
      required:
        - machine
      properties:
        machine:
          description: The machine's id.
          minLength: 1
          maxLength: 256
          type: string
        duration:
          description: "Working time on this machine, not divided by its speed. Default: the operation's."
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
    Analysis:
      description: What is known about a problem without solving it.
      additionalProperties: false
      type: object
      required:
        - notation
        - complexity
        - algorithms
        - bounds
        - lowerBound
        - operations
        - warnings
      properties:
        notation:
          description: The problem's class as α|β|γ.
          type: string
        complexity:
          description: "`polynomial`, `NP-hard` or `unknown`."
          type: string
        algorithms:
          description: The ids of the algorithms that fit it.
          type: array
          items:
            type: string
        bounds:
          description: Lower bounds on the objective, by name.
          type: array
          items:
            $ref: "#/components/schemas/Bound"
        lowerBound:
          description: The best of the bounds.
          format: double
          type: number
        operations:
          description: One entry an operation, in the request's order.
          type: array
          items:
            $ref: "#/components/schemas/OperationWindow"
        warnings:
          description: Input that had no effect.
          type: array
          items:
            $ref: "#/components/schemas/Notice"
    AnalyzeRequest:
      description: A problem to analyse.
      additionalProperties: false
      type: object
      required:
        - problem
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
      example:
        problem:
          machines:
            - id: saw
            - id: mill
          jobs:
            - id: A
              operations:
                - machine: saw
                  duration: 3
                - machine: mill
                  duration: 1
            - id: B
              operations:
                - machine: saw
                  duration: 2
                - machine: mill
                  duration: 2
          objective: makespan
    Bound:
      description: A value that no schedule can beat.
      additionalProperties: false
      type: object
      required:
        - name
        - value
      properties:
        name:
          description: The argument that gives it.
          type: string
        value:
          description: The bound.
          format: double
          type: number
    Calendar:
      description: A weekly pattern of shifts that follows the local clock.
      additionalProperties: false
      type: object
      required:
        - id
        - weekly
      properties:
        id:
          description: Unique among calendars.
          minLength: 1
          maxLength: 256
          type: string
        timeZone:
          description: "An IANA time zone. Default: the clock's."
          minLength: 1
          maxLength: 256
          type: string
        weekly:
          description: The shifts. Shifts that touch are one stretch.
          type: array
          items:
            $ref: "#/components/schemas/Shift"
        closed:
          description: Dates on which no shift starts.
          type: array
          items:
            description: A date, `YYYY-MM-DD`.
            maxLength: 64
            type: string
    CapacityWindow:
      description: A time in which a resource's capacity differs.
      additionalProperties: false
      type: object
      required:
        - capacity
      properties:
        start:
          description: When the window begins. Give this or `startAt`.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        end:
          description: When the window ends. Give this or `endAt`.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        startAt:
          description: "`start` as a date-time, or a date for the start of that day."
          maxLength: 64
          type: string
        endAt:
          description: "`end` as a date-time, or a date for the end of that day."
          maxLength: 64
          type: string
        capacity:
          description: The capacity within the window.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
    Clock:
      description: Ties the numbers in a problem to real time.
      additionalProperties: false
      type: object
      required:
        - start
        - unit
      properties:
        start:
          description: The date-time that is time 0.
          maxLength: 64
          type: string
        unit:
          type: string
          enum:
            - second
            - minute
            - hour
            - day
          description: What one unit of time is. A day is 24 hours.
        timeZone:
          description: The IANA time zone of local times and of answers. Default UTC.
          minLength: 1
          maxLength: 256
          type: string
    Conflict:
      description: A small set of demands that cannot all hold.
      additionalProperties: false
      type: object
      required:
        - code
        - message
        - jobs
      properties:
        code:
          description: A stable name for the kind of conflict. New codes may appear.
          type: string
        message:
          description: A sentence that a planner can act on.
          type: string
        jobs:
          description: The jobs involved.
          type: array
          items:
            type: string
    CostPoint:
      description: A corner of a job's cost curve.
      additionalProperties: false
      type: object
      required:
        - time
        - cost
      properties:
        time:
          description: A completion time.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        cost:
          description: The cost of completing then.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
    Delay:
      description: Something that held up a late job.
      additionalProperties: false
      type: object
      required:
        - code
        - message
        - duration
      properties:
        code:
          description: "`release`, `machine`, `setup`, `resource`, `calendar`, `predecessor`, `lag`, `maxLag`, `pin`, `work` or
            `planned`."
          type: string
        message:
          description: A sentence for a planner.
          type: string
        duration:
          description: How much time it cost.
          format: double
          type: number
        operation:
          description: The operation that waited longest for it.
          type: string
        machine:
          description: The machine concerned.
          type: string
        resource:
          description: The resource concerned.
          type: string
        jobs:
          description: The jobs that it waited for.
          type: array
          items:
            type: string
    Downtime:
      description: A time in which a machine or resource does not work.
      additionalProperties: false
      type: object
      properties:
        start:
          description: When the window begins. Give this or `startAt`.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        end:
          description: When the window ends. Give this or `endAt`.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        startAt:
          description: "`start` as a date-time, or a date for the start of that day."
          maxLength: 64
          type: string
        endAt:
          description: "`end` as a date-time, or a date for the end of that day."
          maxLength: 64
          type: string
    ErrorDetails:
      description: Why a request was not served, as in RFC 9457.
      additionalProperties: false
      type: object
      required:
        - type
        - title
        - status
        - detail
        - code
      properties:
        type:
          description: "Always `about:blank`: `code` tells errors apart."
          type: string
        title:
          description: The name of the HTTP status.
          type: string
        status:
          description: The HTTP status.
          type: integer
        detail:
          description: A sentence for a person.
          type: string
        code:
          description: A stable name for the kind of error. New codes may appear.
          type: string
        requestId:
          description: Finds the request in the log.
          type: string
        errors:
          description: "For a bad request: everything that is wrong with it."
          type: array
          items:
            $ref: "#/components/schemas/Fault"
      example:
        type: about:blank
        title: Unprocessable Entity
        status: 422
        detail: '/problem/jobs/0/operations/1/machine: There is no machine "mil".'
        code: invalid
        requestId: 0c6f1d0e-5a0b-4a43-9b57-3d1f6f0f8a21
        errors:
          - pointer: /problem/jobs/0/operations/1/machine
            code: unknownMachine
            message: There is no machine "mil".
    ExportRequest:
      description: A problem, and for `svg` and `csv` its schedule.
      additionalProperties: false
      type: object
      required:
        - problem
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
        schedule:
          description: One entry an operation, in any order.
          type: array
          items:
            $ref: "#/components/schemas/ScheduleEntry"
      example:
        problem:
          machines:
            - id: saw
            - id: mill
          jobs:
            - id: A
              operations:
                - machine: saw
                  duration: 3
                - machine: mill
                  duration: 1
            - id: B
              operations:
                - machine: saw
                  duration: 2
                - machine: mill
                  duration: 2
          objective: makespan
        schedule:
          - job: A
            operation: "1"
            machine: saw
            start: 2
            end: 5
          - job: A
            operation: "2"
            machine: mill
            start: 5
            end: 6
          - job: B
            operation: "1"
            machine: saw
            start: 0
            end: 2
          - job: B
            operation: "2"
            machine: mill
            start: 2
            end: 4
    Fault:
      description: One thing that is wrong with a request.
      additionalProperties: false
      type: object
      required:
        - pointer
        - code
        - message
      properties:
        pointer:
          description: A JSON Pointer into the request body; empty for the whole body, a file or a parameter.
          type: string
        code:
          description: A stable name for the kind of fault. New codes may appear.
          type: string
        message:
          description: A sentence for a person.
          type: string
        parameter:
          description: The query parameter or header concerned.
          type: string
    Health:
      description: The answer of a probe that passed.
      additionalProperties: false
      type: object
      required:
        - status
      properties:
        status:
          description: Always `ok`.
          type: string
    ImportResult:
      description: The problem read from a file.
      additionalProperties: false
      type: object
      required:
        - problem
        - warnings
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
        warnings:
          description: What the file held that was not used.
          type: array
          items:
            $ref: "#/components/schemas/Notice"
      example:
        problem:
          machines:
            - id: saw
            - id: mill
          jobs:
            - id: A
              operations:
                - machine: saw
                  duration: 3
                - machine: mill
                  duration: 1
            - id: B
              operations:
                - machine: saw
                  duration: 2
                - machine: mill
                  duration: 2
          objective: makespan
        warnings: []
    Job:
      description: A production order.
      additionalProperties: false
      type: object
      required:
        - id
        - operations
      properties:
        id:
          description: Unique among jobs.
          minLength: 1
          maxLength: 256
          type: string
        operations:
          description: Its steps.
          minItems: 1
          type: array
          items:
            $ref: "#/components/schemas/Operation"
        release:
          description: Nothing of it starts before this.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        releaseAt:
          description: "`release` as a date-time, or a date for the start of that day."
          maxLength: 64
          type: string
        due:
          description: When it should be complete. It may be late.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        dueAt:
          description: "`due` as a date-time, or a date for the end of that day."
          maxLength: 64
          type: string
        deadline:
          description: When it must be complete.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        deadlineAt:
          description: "`deadline` as a date-time, or a date for the end of that day."
          maxLength: 64
          type: string
        weight:
          description: Its importance in weighted objectives. Default 1.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        earlinessWeight:
          description: The cost of each unit early in `earlinessTardiness`. Default 1.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        after:
          description: Jobs that must be complete before it starts.
          type: array
          items:
            description: A job id.
            minLength: 1
            maxLength: 256
            type: string
        routing:
          type: string
          enum:
            - sequence
            - open
            - network
          description: "`sequence` (default): in the listed order. `open`: any order, one at a time. `network`: by each
            operation's `after`."
        transferLots:
          description: Passes on to the next operation in this many equal lots.
          minimum: 1
          maximum: 1000000
          type: integer
        cost:
          description: A non-decreasing piecewise-linear cost of its completion time.
          minItems: 1
          type: array
          items:
            $ref: "#/components/schemas/CostPoint"
    JobResult:
      description: How a job fares in the schedule.
      additionalProperties: false
      type: object
      required:
        - id
        - start
        - completion
      properties:
        id:
          description: The job's id.
          type: string
        start:
          description: When its first operation starts.
          format: double
          type: number
        completion:
          description: When its last operation ends.
          format: double
          type: number
        startAt:
          description: "`start` as a date-time."
          format: date-time
          type: string
        completionAt:
          description: "`completion` as a date-time."
          format: date-time
          type: string
        due:
          description: Its due date, as a number.
          format: double
          type: number
        lateness:
          description: Completion minus due date; negative when early.
          format: double
          type: number
        tardiness:
          description: Lateness, or 0 when on time.
          format: double
          type: number
        earliness:
          description: Due date minus completion, or 0 when late.
          format: double
          type: number
        cost:
          description: Its cost curve at its completion.
          format: double
          type: number
        delays:
          description: "For a late job: what held it up, the longest first."
          type: array
          items:
            $ref: "#/components/schemas/Delay"
    Machine:
      description: Holds one operation at a time.
      additionalProperties: false
      type: object
      required:
        - id
      properties:
        id:
          description: Unique among machines.
          minLength: 1
          maxLength: 256
          type: string
        speed:
          description: Divides an operation's `duration`. Default 1.
          format: double
          minimum: 0.000001
          maximum: 1000000
          type: number
        workCenter:
          description: The group of interchangeable machines that it belongs to.
          minLength: 1
          maxLength: 256
          type: string
        calendar:
          description: "The id of the calendar whose shifts it works. Default: it always works."
          minLength: 1
          maxLength: 256
          type: string
        downtime:
          description: Times in which it does not work.
          type: array
          items:
            $ref: "#/components/schemas/Downtime"
        setups:
          $ref: "#/components/schemas/Setups"
    MachineResult:
      description: How a machine's working time up to the makespan is spent.
      additionalProperties: false
      type: object
      required:
        - id
        - load
        - setup
        - idle
        - utilization
      properties:
        id:
          description: The machine's id.
          type: string
        load:
          description: Time spent on operations.
          format: double
          type: number
        setup:
          description: Time spent on changeovers.
          format: double
          type: number
        idle:
          description: Working time spent on neither.
          format: double
          type: number
        utilization:
          description: Load and setup as a share of its working time, from 0 to 1.
          format: double
          type: number
    Metrics:
      description: Every objective that can be computed for the schedule, by name.
      additionalProperties: false
      type: object
      properties:
        makespan:
          description: The latest completion.
          format: double
          type: number
        totalCompletion:
          description: The sum of completions.
          format: double
          type: number
        weightedCompletion:
          description: The weighted sum of completions.
          format: double
          type: number
        maxLateness:
          description: The largest lateness.
          format: double
          type: number
        totalLateness:
          description: The sum of latenesses.
          format: double
          type: number
        weightedLateness:
          description: The weighted sum of latenesses.
          format: double
          type: number
        maxTardiness:
          description: The largest tardiness.
          format: double
          type: number
        totalTardiness:
          description: The sum of tardinesses.
          format: double
          type: number
        weightedTardiness:
          description: The weighted sum of tardinesses.
          format: double
          type: number
        anyTardy:
          description: 1 if any job is late, else 0.
          format: double
          type: number
        tardyJobs:
          description: The number of late jobs.
          format: double
          type: number
        weightedTardyJobs:
          description: The total weight of late jobs.
          format: double
          type: number
        maxCost:
          description: The largest cost of a job.
          format: double
          type: number
        totalCost:
          description: The sum of jobs' costs.
          format: double
          type: number
        totalEarliness:
          description: The sum of earlinesses.
          format: double
          type: number
        earlinessTardiness:
          description: Weighted earliness plus weighted tardiness.
          format: double
          type: number
        totalSetup:
          description: The sum of changeover times.
          format: double
          type: number
        machinesUsed:
          description: How many machines get work.
          format: double
          type: number
    Need:
      description: What an operation holds of a resource from start to end.
      additionalProperties: false
      type: object
      required:
        - resource
        - amount
      properties:
        resource:
          description: The resource's id.
          minLength: 1
          maxLength: 256
          type: string
        amount:
          description: How much of it.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
    Notice:
      description: A warning, or a rule that a schedule breaks.
      additionalProperties: false
      type: object
      required:
        - code
        - message
      properties:
        code:
          description: A stable name for the kind of notice. New codes may appear.
          type: string
        message:
          description: A sentence for a person.
          type: string
        pointer:
          description: A JSON Pointer into the request body.
          type: string
        job:
          description: The job concerned.
          type: string
        operation:
          description: The operation concerned.
          type: string
    ObjectiveTerm:
      description: One part of a weighted objective.
      additionalProperties: false
      type: object
      required:
        - name
        - weight
      properties:
        name:
          type: string
          enum:
            - makespan
            - totalCompletion
            - weightedCompletion
            - maxLateness
            - totalLateness
            - weightedLateness
            - maxTardiness
            - totalTardiness
            - weightedTardiness
            - anyTardy
            - tardyJobs
            - weightedTardyJobs
            - maxCost
            - totalCost
            - totalEarliness
            - earlinessTardiness
            - totalSetup
            - machinesUsed
          description: The measure.
        weight:
          description: Its factor in the sum.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
    Operation:
      description: One step of a job.
      additionalProperties: false
      type: object
      properties:
        id:
          description: 'Unique in its job. Default: its position, from "1".'
          minLength: 1
          maxLength: 256
          type: string
        duration:
          description: Working time. May be left out when every alternative has its own.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        machine:
          description: The machine that does it. At most one of `machine`, `workCenter` and `alternatives`.
          minLength: 1
          maxLength: 256
          type: string
        workCenter:
          description: Any machine of this work centre may do it.
          minLength: 1
          maxLength: 256
          type: string
        alternatives:
          description: Any one of these may do it.
          minItems: 1
          type: array
          items:
            $ref: "#/components/schemas/Alternative"
        family:
          description: Its setup family.
          minLength: 1
          maxLength: 256
          type: string
        needs:
          description: The resources it holds.
          type: array
          items:
            $ref: "#/components/schemas/Need"
        after:
          description: Operations of this job that come first. `network` routing only.
          type: array
          items:
            description: An operation id.
            minLength: 1
            maxLength: 256
            type: string
        minLag:
          description: Least elapsed time from the end of each predecessor in its job to its start.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        maxLag:
          description: Most elapsed time from the end of each predecessor in its job to its start.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        resumable:
          description: "True (the default): it pauses over breaks. False: it is done in one piece."
          type: boolean
        pin:
          $ref: "#/components/schemas/Pin"
    OperationReference:
      description: Names an operation.
      additionalProperties: false
      type: object
      required:
        - job
        - operation
      properties:
        job:
          description: The job's id.
          type: string
        operation:
          description: The operation's id.
          type: string
    OperationWindow:
      description: An operation's room in time, by precedences alone.
      additionalProperties: false
      type: object
      required:
        - job
        - operation
        - earliestStart
        - latestEnd
        - slack
      properties:
        job:
          description: The job's id.
          type: string
        operation:
          description: The operation's id.
          type: string
        earliestStart:
          description: It cannot start before this.
          format: double
          type: number
        latestEnd:
          description: Ending after this delays the whole or breaks a deadline.
          format: double
          type: number
        slack:
          description: How far it can move between the two.
          format: double
          type: number
    Options:
      description: How to solve.
      additionalProperties: false
      type: object
      properties:
        algorithm:
          description: "`auto` (default) or an id from `/v1/algorithms`. A named algorithm returns its own result, unimproved."
          minLength: 1
          maxLength: 256
          type: string
        timeLimitMs:
          description: "`/v1/solve`: 250 by default, 10,000 at most. `/v1/runs`: 60,000 by default."
          format: int64
          minimum: 0
          maximum: 9007199254740991
          type: integer
        threads:
          description: "`/v1/solve`: 1 by default. `/v1/runs`: the worker's share of its cores."
          minimum: 1
          maximum: 1024
          type: integer
        seed:
          description: With `iterationLimit`, one thread and time to spare, the answer is the same every time.
          format: int64
          minimum: -9007199254740991
          maximum: 9007199254740991
          type: integer
        iterationLimit:
          description: Stop after this many search steps on a thread.
          format: int64
          minimum: 0
          maximum: 9007199254740991
          type: integer
        gapLimit:
          description: Stop at this gap.
          format: double
          minimum: 0
          type: number
        initial:
          description: A schedule to start from. If valid, the answer is never worse; if stale, it is a hint.
          type: array
          items:
            $ref: "#/components/schemas/ScheduleEntry"
    Pin:
      description: Fixes an operation in place. Every other rule still holds.
      additionalProperties: false
      type: object
      properties:
        start:
          description: When it starts. Give this or `startAt`.
          format: double
          minimum: -1000000000000
          maximum: 1000000000000
          type: number
        startAt:
          description: "`start` as a date-time."
          maxLength: 64
          type: string
        machine:
          description: Which of its machines does it.
          minLength: 1
          maxLength: 256
          type: string
    Problem:
      description: A shop and the orders to schedule in it.
      additionalProperties: false
      type: object
      required:
        - machines
        - jobs
      properties:
        name:
          description: Free text.
          type: string
        machines:
          description: The machines. May be empty.
          type: array
          items:
            $ref: "#/components/schemas/Machine"
        jobs:
          description: The production orders. May be empty.
          type: array
          items:
            $ref: "#/components/schemas/Job"
        resources:
          description: Renewable resources.
          type: array
          items:
            $ref: "#/components/schemas/Resource"
        calendars:
          description: Shift patterns. They need a `clock`.
          type: array
          items:
            $ref: "#/components/schemas/Calendar"
        clock:
          $ref: "#/components/schemas/Clock"
        objective:
          type: string
          enum:
            - makespan
            - totalCompletion
            - weightedCompletion
            - maxLateness
            - totalLateness
            - weightedLateness
            - maxTardiness
            - totalTardiness
            - weightedTardiness
            - anyTardy
            - tardyJobs
            - weightedTardyJobs
            - maxCost
            - totalCost
            - totalEarliness
            - earlinessTardiness
            - totalSetup
            - machinesUsed
          description: What to minimise. Default `makespan`.
        objectives:
          description: A weighted sum to minimise, in place of `objective`.
          minItems: 1
          type: array
          items:
            $ref: "#/components/schemas/ObjectiveTerm"
        preemption:
          description: An operation may be interrupted and go on later on any of its machines.
          type: boolean
        splitting:
          description: As `preemption`, and parts may run at the same time. One-operation jobs only.
          type: boolean
        permutation:
          description: Every machine takes the jobs in the same order. All jobs need the same route.
          type: boolean
        noWait:
          description: "`maxLag` equals `minLag` on every operation."
          type: boolean
        nonDelay:
          description: No machine stands idle while an operation could start or resume on it.
          type: boolean
    Resource:
      description: A renewable resource, such as operators, tools or power.
      additionalProperties: false
      type: object
      required:
        - id
        - capacity
      properties:
        id:
          description: Unique among resources.
          minLength: 1
          maxLength: 256
          type: string
        capacity:
          description: How much operations may hold at once.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        capacities:
          description: Windows with another capacity. They may not overlap, and never pause work.
          type: array
          items:
            $ref: "#/components/schemas/CapacityWindow"
        calendar:
          description: "The id of the calendar whose shifts it works. Default: it always works."
          minLength: 1
          maxLength: 256
          type: string
        downtime:
          description: Times in which it does not work.
          type: array
          items:
            $ref: "#/components/schemas/Downtime"
    Run:
      description: A queued solve.
      additionalProperties: false
      type: object
      required:
        - id
        - state
        - createdAt
      properties:
        id:
          description: Names the run in URLs.
          type: string
        state:
          type: string
          enum:
            - queued
            - running
            - succeeded
            - failed
            - canceled
          description: A run whose worker is shut down goes back from `running` to `queued`.
        createdAt:
          description: When it was accepted.
          format: date-time
          type: string
        startedAt:
          description: When a worker first took it.
          format: date-time
          type: string
        finishedAt:
          description: When it succeeded, failed or was canceled.
          format: date-time
          type: string
        expiresAt:
          description: When the finished run will be forgotten.
          format: date-time
          type: string
        progress:
          $ref: "#/components/schemas/RunProgress"
        error:
          $ref: "#/components/schemas/RunError"
      example:
        id: run_01a8c3f2b7d400009f3c5e71b2a04d68
        state: running
        createdAt: "2027-03-01T06:00:00.000Z"
        startedAt: "2027-03-01T06:00:00.012Z"
        progress:
          value: 1250
          lowerBound: 1225
          gap: 0.02
          elapsedMs: 4200
    RunError:
      description: Why a run failed.
      additionalProperties: false
      type: object
      required:
        - code
        - message
      properties:
        code:
          description: "`outOfMemory`, `solverCrashed`, `workerCrashed` or `invalidRequest`. New codes may appear."
          type: string
        message:
          description: A sentence for a person.
          type: string
    RunList:
      description: A page of runs.
      additionalProperties: false
      type: object
      required:
        - runs
      properties:
        runs:
          description: Newest first.
          type: array
          items:
            $ref: "#/components/schemas/Run"
        nextCursor:
          description: Pass it as `cursor` for the next page. Absent on the last page.
          type: string
      example:
        runs:
          - id: run_01a8c3f2b7d400009f3c5e71b2a04d68
            state: running
            createdAt: "2027-03-01T06:00:00.000Z"
            startedAt: "2027-03-01T06:00:00.012Z"
            progress:
              value: 1250
              lowerBound: 1225
              gap: 0.02
              elapsedMs: 4200
    RunProgress:
      description: How far a run has come.
      additionalProperties: false
      type: object
      required:
        - elapsedMs
      properties:
        value:
          description: The objective value of the best schedule stored so far.
          format: double
          type: number
        lowerBound:
          description: No schedule has a smaller value.
          format: double
          type: number
        gap:
          description: (value − lowerBound) / max(|value|, |lowerBound|); 0 when they are equal.
          format: double
          type: number
        elapsedMs:
          description: How much of the time limit is spent.
          format: double
          type: number
    ScheduleEntry:
      description: An operation of a schedule given as input. `startAt` and `endAt` win over the numbers.
      additionalProperties: false
      type: object
      required:
        - job
        - operation
      properties:
        job:
          description: The job's id.
          type: string
        operation:
          description: The operation's id.
          type: string
        machine:
          description: The machine that does it, or does its first segment.
          type: string
        segments:
          description: Its pieces, only where the work is not one piece.
          type: array
          items:
            $ref: "#/components/schemas/Segment"
        setup:
          $ref: "#/components/schemas/SetupSpan"
        start:
          description: When it starts.
          format: double
          type: number
        end:
          description: When it ends.
          format: double
          type: number
        startAt:
          description: "`start` as a date-time, where the problem has a clock."
          maxLength: 64
          type: string
        endAt:
          description: "`end` as a date-time, where the problem has a clock."
          maxLength: 64
          type: string
    ScheduledOperation:
      description: When and where an operation is done.
      additionalProperties: false
      type: object
      required:
        - job
        - operation
        - start
        - end
      properties:
        job:
          description: The job's id.
          type: string
        operation:
          description: The operation's id.
          type: string
        machine:
          description: The machine that does it, or does its first segment.
          type: string
        segments:
          description: Its pieces, only where the work is not one piece.
          type: array
          items:
            $ref: "#/components/schemas/Segment"
        setup:
          $ref: "#/components/schemas/SetupSpan"
        start:
          description: When it starts.
          format: double
          type: number
        end:
          description: When it ends.
          format: double
          type: number
        startAt:
          description: "`start` as a date-time, where the problem has a clock."
          format: date-time
          type: string
        endAt:
          description: "`end` as a date-time, where the problem has a clock."
          format: date-time
          type: string
    Segment:
      description: An unbroken piece of work on an operation.
      additionalProperties: false
      type: object
      required:
        - start
        - end
      properties:
        machine:
          description: The machine that does this piece.
          type: string
        start:
          description: When it starts.
          format: double
          type: number
        end:
          description: When it ends.
          format: double
          type: number
    SetupChange:
      description: The changeover time from one family to another.
      additionalProperties: false
      type: object
      required:
        - from
        - to
        - duration
      properties:
        from:
          description: The family that the machine last worked on.
          minLength: 1
          maxLength: 256
          type: string
        to:
          description: The family that it works on next.
          minLength: 1
          maxLength: 256
          type: string
        duration:
          description: The machine's working time that the change takes.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
    SetupSpan:
      description: The changeover before an operation.
      additionalProperties: false
      type: object
      required:
        - start
        - end
      properties:
        start:
          description: When it starts.
          format: double
          type: number
        end:
          description: When it ends.
          format: double
          type: number
    Setups:
      description: A machine's changeover times between the families of its operations.
      additionalProperties: false
      type: object
      properties:
        initial:
          description: The family it is set up for at time 0. Without one, the first operation needs no setup.
          minLength: 1
          maxLength: 256
          type: string
        default:
          description: The time between different families where no change is listed. Default 0.
          format: double
          minimum: 0
          maximum: 1000000000000
          type: number
        changes:
          description: Changes with a time of their own.
          type: array
          items:
            $ref: "#/components/schemas/SetupChange"
    Shift:
      description: Working hours that repeat every week.
      additionalProperties: false
      type: object
      required:
        - days
        - from
        - to
      properties:
        days:
          description: The days on which the shift starts.
          minItems: 1
          type: array
          items:
            type: string
            enum:
              - mon
              - tue
              - wed
              - thu
              - fri
              - sat
              - sun
            description: A weekday.
        from:
          description: Local start, `HH:MM`.
          type: string
        to:
          description: Local end, `HH:MM`. At or before `from`, it is on the next day.
          type: string
    Solution:
      description: A verified schedule and how far from optimal it may be.
      additionalProperties: false
      type: object
      required:
        - status
        - notation
        - algorithm
        - stopReason
        - elapsedMs
        - warnings
        - schedule
        - jobs
        - machines
        - metrics
        - criticalPath
        - conflicts
      properties:
        status:
          type: string
          enum:
            - optimal
            - feasible
            - infeasible
            - unknown
          description: "`optimal` and `infeasible` are proved. `unknown`: no schedule and no proof yet."
        value:
          description: The schedule's objective value.
          format: double
          type: number
        lowerBound:
          description: No schedule has a smaller value.
          format: double
          type: number
        gap:
          description: (value − lowerBound) / max(|value|, |lowerBound|); 0 when they are equal.
          format: double
          type: number
        notation:
          description: The problem's class as α|β|γ, such as `F2||Cmax`.
          type: string
        algorithm:
          description: The id of what produced the schedule.
          type: string
        stopReason:
          description: "`proved`, `finished`, `timeLimit`, `iterationLimit`, `gapLimit`, `memoryLimit` or `canceled`. New values
            may appear."
          type: string
        elapsedMs:
          description: Milliseconds since a solver thread took the problem.
          format: double
          type: number
        warnings:
          description: Input that had no effect, and deadlines that resisted.
          type: array
          items:
            $ref: "#/components/schemas/Notice"
        schedule:
          description: One entry an operation, in the request's order. Empty without a schedule.
          type: array
          items:
            $ref: "#/components/schemas/ScheduledOperation"
        jobs:
          description: One entry a job, in the request's order.
          type: array
          items:
            $ref: "#/components/schemas/JobResult"
        machines:
          description: One entry a machine, in the request's order.
          type: array
          items:
            $ref: "#/components/schemas/MachineResult"
        bottleneck:
          description: The id of the machine with the highest utilization.
          type: string
        metrics:
          $ref: "#/components/schemas/Metrics"
        criticalPath:
          description: The chain of operations that sets the makespan.
          type: array
          items:
            $ref: "#/components/schemas/OperationReference"
        conflicts:
          description: "When infeasible: demands that cannot all hold. When unknown: deadlines that resisted."
          type: array
          items:
            $ref: "#/components/schemas/Conflict"
      example:
        status: optimal
        value: 6
        lowerBound: 6
        gap: 0
        notation: F2||Cmax
        algorithm: johnson
        stopReason: proved
        elapsedMs: 0.4
        warnings: []
        schedule:
          - job: A
            operation: "1"
            machine: saw
            start: 2
            end: 5
          - job: A
            operation: "2"
            machine: mill
            start: 5
            end: 6
          - job: B
            operation: "1"
            machine: saw
            start: 0
            end: 2
          - job: B
            operation: "2"
            machine: mill
            start: 2
            end: 4
        jobs:
          - id: A
            start: 2
            completion: 6
          - id: B
            start: 0
            completion: 4
        machines:
          - id: saw
            load: 5
            setup: 0
            idle: 1
            utilization: 0.8333333333333334
          - id: mill
            load: 3
            setup: 0
            idle: 3
            utilization: 0.5
        bottleneck: saw
        metrics:
          makespan: 6
          totalCompletion: 10
        criticalPath:
          - job: B
            operation: "1"
          - job: A
            operation: "1"
          - job: A
            operation: "2"
        conflicts: []
    SolveRequest:
      description: A problem to solve.
      additionalProperties: false
      type: object
      required:
        - problem
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
        options:
          $ref: "#/components/schemas/Options"
      example:
        problem:
          machines:
            - id: saw
            - id: mill
          jobs:
            - id: A
              operations:
                - machine: saw
                  duration: 3
                - machine: mill
                  duration: 1
            - id: B
              operations:
                - machine: saw
                  duration: 2
                - machine: mill
                  duration: 2
          objective: makespan
        options:
          timeLimitMs: 1000
    Verification:
      description: Whether a schedule keeps every rule, and how good it is.
      additionalProperties: false
      type: object
      required:
        - valid
        - violations
        - metrics
        - active
        - nonDelay
        - warnings
      properties:
        valid:
          description: It keeps every rule.
          type: boolean
        violations:
          description: The rules it breaks.
          type: array
          items:
            $ref: "#/components/schemas/Notice"
        value:
          description: Its objective value, when every operation is in it.
          format: double
          type: number
        metrics:
          $ref: "#/components/schemas/Metrics"
        active:
          description: It is valid, and no operation can start earlier without delaying another.
          type: boolean
        nonDelay:
          description: It is valid, and no machine stands idle while an operation could start on it.
          type: boolean
        warnings:
          description: Input that had no effect.
          type: array
          items:
            $ref: "#/components/schemas/Notice"
      example:
        valid: true
        violations: []
        value: 6
        metrics:
          makespan: 6
          totalCompletion: 10
        active: true
        nonDelay: true
        warnings: []
    VerifyRequest:
      description: A schedule to check against its problem.
      additionalProperties: false
      type: object
      required:
        - problem
        - schedule
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
        schedule:
          description: One entry an operation, in any order.
          type: array
          items:
            $ref: "#/components/schemas/ScheduleEntry"
      example:
        problem:
          machines:
            - id: saw
            - id: mill
          jobs:
            - id: A
              operations:
                - machine: saw
                  duration: 3
                - machine: mill
                  duration: 1
            - id: B
              operations:
                - machine: saw
                  duration: 2
                - machine: mill
                  duration: 2
          objective: makespan
        schedule:
          - job: A
            operation: "1"
            machine: saw
            start: 2
            end: 5
          - job: A
            operation: "2"
            machine: mill
            start: 5
            end: 6
          - job: B
            operation: "1"
            machine: saw
            start: 0
            end: 2
          - job: B
            operation: "2"
            machine: mill
            start: 2
            end: 4
paths:
  /v1/solve:
    post:
      operationId: solve
      summary: Solve a problem while the caller waits
      tags:
        - Solving
      description: "Answers within `timeLimitMs`: 250 by default, 10,000 at most. Hanging up stops the search."
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SolveRequest"
      responses:
        "200":
          description: The solution, also when the problem is infeasible.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Solution"
        "400":
          description: The body cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "413":
          description: The request is past a size limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/verify:
    post:
      operationId: verify
      summary: Check a schedule against its problem
      tags:
        - Solving
      description: Lists every rule that the schedule breaks, and gives its value under every objective.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/VerifyRequest"
      responses:
        "200":
          description: The verdict, also when the schedule is invalid.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Verification"
        "400":
          description: The body cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "413":
          description: The request is past a size limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/analyze:
    post:
      operationId: analyze
      summary: Classify and bound a problem without solving it
      tags:
        - Solving
      description: Gives the class, its complexity, the algorithms that fit, lower bounds, and each operation's slack.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/AnalyzeRequest"
      responses:
        "200":
          description: The analysis.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Analysis"
        "400":
          description: The body cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "413":
          description: The request is past a size limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/algorithms:
    get:
      operationId: listAlgorithms
      summary: List the algorithms
      tags:
        - Solving
      description: All of them, or those that fit a class, each with its method, guarantee and cost.
      parameters:
        - schema:
            minLength: 1
            maxLength: 256
            type: string
          in: query
          name: notation
          required: false
          description: A class as α|β|γ, such as `F2||Cmax`.
      responses:
        "200":
          description: The algorithms.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AlgorithmList"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/runs:
    post:
      operationId: submitRun
      summary: Queue a solve
      tags:
        - Runs
      description: The run is validated and stored before the answer. It searches for 60 s unless `timeLimitMs` is given.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SolveRequest"
      parameters:
        - schema:
            minLength: 1
            maxLength: 256
            type: string
          in: header
          name: Idempotency-Key
          required: false
          description: "Makes a retry safe: the same key and body return the same run."
      responses:
        "202":
          description: The run is stored.
          headers:
            Location:
              schema:
                type: string
              description: The run's path.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Run"
        "400":
          description: The body cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "409":
          description: The `Idempotency-Key` was used with another body.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "413":
          description: The request is past a size limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
    get:
      operationId: listRuns
      summary: List this key's runs
      tags:
        - Runs
      description: Newest first, a page at a time.
      parameters:
        - schema:
            type: string
            enum:
              - queued
              - running
              - succeeded
              - failed
              - canceled
          in: query
          name: state
          required: false
          description: Only runs in this state.
        - schema:
            minimum: 1
            maximum: 1000
            type: integer
          in: query
          name: limit
          required: false
          description: The most runs on a page. Default 50.
        - schema:
            pattern: ^run_[0-9a-f]{32}$
            type: string
          in: query
          name: cursor
          required: false
          description: The `nextCursor` of the page before.
      responses:
        "200":
          description: A page of runs.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RunList"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/runs/{id}:
    get:
      operationId: getRun
      summary: Poll a run
      tags:
        - Runs
      description: Gives the state and progress, without the schedule.
      parameters:
        - schema:
            minimum: 0
            type: integer
          in: query
          name: waitMs
          required: false
          description: Holds the answer this long or until the run ends, 30 s at most.
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The run's id.
      responses:
        "200":
          description: The run.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Run"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "404":
          description: The run is unknown, expired or another key's.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
    delete:
      operationId: deleteRun
      summary: Stop a run and forget it
      tags:
        - Runs
      description: Its solution and its idempotency key go with it.
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The run's id.
      responses:
        "204":
          description: The run is gone.
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "404":
          description: The run is unknown, expired or another key's.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/runs/{id}/solution:
    get:
      operationId: getRunSolution
      summary: Fetch a run's solution
      tags:
        - Runs
      description: The final solution, or the best so far. A canceled or failed run keeps its best.
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The run's id.
      responses:
        "200":
          description: The solution.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Solution"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "404":
          description: The run is unknown, expired or another key's.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "409":
          description: There is no solution yet.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/runs/{id}/events:
    get:
      operationId: streamRunEvents
      summary: Follow a run as server-sent events
      tags:
        - Runs
      description: "Sends `progress` events and, last, `finished`; the data of each is the Run. A stream that ends without
        `finished` was interrupted: connect again."
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The run's id.
      responses:
        "200":
          description: The events.
          content:
            text/event-stream:
              schema:
                type: string
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "404":
          description: The run is unknown, expired or another key's.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/runs/{id}/cancel:
    post:
      operationId: cancelRun
      summary: Stop a run and keep its best schedule
      tags:
        - Runs
      description: Answers once the search has stopped. A finished run stays as it is.
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The run's id.
      responses:
        "200":
          description: The finished run.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Run"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "404":
          description: The run is unknown, expired or another key's.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/import:
    post:
      operationId: importProblem
      summary: Read a problem from a table or a benchmark file
      tags:
        - Files
      description: The body is the file's bytes, under any content type. A table has one row an operation.
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
      parameters:
        - schema:
            type: string
            enum:
              - csv
              - xlsx
              - jobshop
              - flowshop
              - openshop
              - fjs
              - psplib
          in: query
          name: format
          required: true
          description: The file's format.
        - schema:
            type: string
            enum:
              - makespan
              - totalCompletion
              - weightedCompletion
              - maxLateness
              - totalLateness
              - weightedLateness
              - maxTardiness
              - totalTardiness
              - weightedTardiness
              - anyTardy
              - tardyJobs
              - weightedTardyJobs
              - maxCost
              - totalCost
              - totalEarliness
              - earlinessTardiness
              - totalSetup
              - machinesUsed
          in: query
          name: objective
          required: false
          description: What to minimise. Default `makespan`.
        - schema:
            maxLength: 64
            type: string
          in: query
          name: start
          required: false
          description: The date-time that is time 0, such as `2027-03-01T06:00`. Dates in a table need it.
        - schema:
            type: string
            enum:
              - second
              - minute
              - hour
              - day
          in: query
          name: unit
          required: false
          description: What a plain number of time counts.
        - schema:
            minLength: 1
            maxLength: 256
            type: string
          in: query
          name: timeZone
          required: false
          description: The IANA time zone of `start` and of local times. Default UTC.
        - schema:
            type: string
            enum:
              - dmy
              - mdy
              - ymd
          in: query
          name: dateOrder
          required: false
          description: "Tables: the order of day, month and year in dates such as 03/04/2027."
        - schema:
            type: string
            enum:
              - point
              - comma
          in: query
          name: decimal
          required: false
          description: "Tables: the decimal mark in numbers such as 1,250."
        - schema:
            type: string
            enum:
              - elapsed
              - serial
          in: query
          name: dateNumbers
          required: false
          description: "Tables: whether 46450 as a date counts units from time 0, or is a spreadsheet's day number."
        - schema:
            minLength: 1
            maxLength: 256
            type: string
          in: query
          name: encoding
          required: false
          description: "Text without a byte-order mark: its encoding, such as `windows-1250`."
        - schema:
            minLength: 1
            maxLength: 256
            type: string
          in: query
          name: sheet
          required: false
          description: "`xlsx`: the name of the sheet. Default: the first visible one that holds a table."
      responses:
        "200":
          description: The problem, ready for `/v1/solve`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ImportResult"
        "400":
          description: The body cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "413":
          description: The request is past a size limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /v1/export:
    post:
      operationId: exportProblem
      summary: Write a problem or its schedule as a chart, a table or a model
      tags:
        - Files
      description: The content type of the answer follows `format`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ExportRequest"
      parameters:
        - schema:
            type: string
            enum:
              - svg
              - csv
              - lp
              - dot
              - chart
          in: query
          name: format
          required: true
          description: "`svg`: a Gantt chart. `chart`: its rows, bars and closed times as JSON. `csv`: a dispatch list. `lp`: an
            integer program. `dot`: the disjunctive graph."
        - schema:
            type: string
            enum:
              - machine
              - job
          in: query
          name: rows
          required: false
          description: "`svg`: what a row shows. Default `machine`."
        - schema:
            minimum: 600
            maximum: 50000
            type: integer
          in: query
          name: width
          required: false
          description: "`svg`: the width in pixels. Default 1200."
        - schema:
            type: string
            enum:
              - point
              - comma
          in: query
          name: decimal
          required: false
          description: "`csv`: the decimal mark. With `comma`, semicolons separate the columns."
        - schema:
            type: boolean
          in: query
          name: bom
          required: false
          description: "`csv`: begin with a byte-order mark, which Excel needs to read UTF-8."
      responses:
        "200":
          description: The file.
          content:
            image/svg+xml:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
            text/plain:
              schema:
                type: string
                format: binary
            text/vnd.graphviz:
              schema:
                type: string
                format: binary
            application/json:
              schema:
                type: string
                format: binary
        "400":
          description: The body cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "413":
          description: The request is past a size limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "422":
          description: The request breaks the schema or makes no sense; `errors` lists every fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "429":
          description: The key's rate limit is reached, or the queue is full.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "500":
          description: The fault is ours.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /metrics:
    get:
      operationId: getMetrics
      summary: Prometheus metrics
      tags:
        - Monitoring
      description: Latency, queue depth, solve time, gap and failures.
      responses:
        "200":
          description: The metrics.
          content:
            text/plain:
              schema:
                type: string
        "401":
          description: The API key is missing or wrong.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /healthz:
    get:
      operationId: getLiveness
      summary: Whether the process is alive
      tags:
        - Monitoring
      description: Depends on nothing but the event loop, which never solves.
      security: []
      responses:
        "200":
          description: It is alive.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Health"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
  /readyz:
    get:
      operationId: getReadiness
      summary: Whether the process can take runs
      tags:
        - Monitoring
      description: Fails while the store of runs is unavailable, and during a shutdown.
      security: []
      responses:
        "200":
          description: It is ready.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Health"
        "403":
          description: The service has no keys, and the request came from a page of another origin or host name.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
        "503":
          description: The service is overloaded or shutting down, or the store of runs is unavailable.
          headers:
            Retry-After:
              schema:
                type: integer
              description: Seconds to wait before trying again.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ErrorDetails"
servers:
  - url: /
    description: The service that serves this document.
security:
  - apiKey: []
tags:
  - name: Solving
    description: Answers while the caller waits.
  - name: Runs
    description: Long searches, queued and stored.
  - name: Files
    description: Spreadsheets and benchmark files in; charts, tables and models out.
  - name: Monitoring
    description: Probes and metrics.

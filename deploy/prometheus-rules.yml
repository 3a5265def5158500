groups:
  - name: tocsin
    rules:
      - alert: TocsinDown
        expr: up{job="tocsin"} == 0
        for: 1m
      - alert: TocsinHasNoWorker
        expr: tocsin_senders == 0 or tocsin_planner_up == 0
        for: 1m
      - alert: TocsinAlertNotPlanned
        expr: tocsin_unplanned_age_seconds > 120
      - alert: TocsinBacklogStands
        expr: >
          tocsin_backlog_age_seconds > 60
          and ignoring (outcome) rate(tocsin_attempts_total{outcome="sent"}[1m]) == 0
      - alert: TocsinMessagesRefused
        expr: >
          rate(tocsin_attempts_total{outcome="refused"}[5m])
          > ignoring (outcome) rate(tocsin_attempts_total{outcome="sent"}[5m]) / 4
      - alert: TocsinLinkDown
        expr: tocsin_channel_up == 0 or tocsin_source_up == 0
        for: 5m
      - alert: TocsinDiskLow
        expr: tocsin_disk_free_bytes < 2e9
      - alert: TocsinBackupOld
        expr: time() - tocsin_last_backup_timestamp_seconds > 2 * 86400

site_name: ctsp2tsp
site_description: Solve and verify the Clustered Travelling Salesman Problem
site_dir: build/site
strict: true
exclude_docs: |
  *.py
  __pycache__/

theme:
  name: readthedocs
  highlightjs: false # It would be fetched from another host.
extra_css: [site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - toc: { permalink: true }
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [docs/spell_out_keywords.py]
            docstring_options: { warn_missing_types: false }
            docstring_section_style: list
            heading_level: 4
            members: false
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

nav:
  - Getting started: index.md
  - Planning routes:
      - formats.md
      - roads.md
      - clock.md
      - rules.md
      - quality.md
      - batches.md
      - outputs.md
  - Research:
      - instances.md
      - compare.md
      - transformation.md
      - solvers.md
      - benchmarks.md
      - comparison.md
  - Reference:
      - cli.md
      - python.md
  - How it works:
      - architecture.md
      - eax.md
      - order.md
      - directed.md
      - exact.md
